package dev.crowfoot.internal.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.auth.Retryable;
import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.ComputeEngineCredentials;
import com.google.auth.oauth2.GoogleCredentials;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.ErrorCode;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import io.grpc.Metadata;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Base64;
import java.util.List;
import java.util.Map;

/** The only user of Google's auth library, which is loaded with this class. Everything blocks. */
final class GoogleAuth {
  private static final List<String> SCOPES =
      List.of(
          "https://www.googleapis.com/auth/spanner.data",
          "https://www.googleapis.com/auth/spanner.admin");
  private static final String KEY_VARIABLE = "GOOGLE_APPLICATION_CREDENTIALS";

  /** How long to keep a token of unstated life. The library renews it well before its end. */
  private static final long UNSTATED_LIFE_MILLIS = 60_000;

  private final GoogleCredentials credentials;
  private final URI audience;
  private final boolean hasOwnQuotaProject;

  private GoogleAuth(GoogleCredentials credentials, URI audience, boolean hasOwnQuotaProject) {
    this.credentials = credentials;
    this.audience = audience;
    this.hasOwnQuotaProject = hasOwnQuotaProject;
  }

  /** Loads the credentials that the options name, or else the application's default ones. */
  static GoogleAuth load(DatabaseOptions options, Endpoint endpoint) {
    GoogleCredentials found = find(options);
    checkUniverse(found, Endpoint.universe(options));
    return new GoogleAuth(
        found.createScopedRequired() ? found.createScoped(SCOPES) : found,
        URI.create("https://" + endpoint.host() + "/"),
        !options.get(Settings.QUOTA_PROJECT).isEmpty());
  }

  /**
   * Returns headers with a token: a new one if {@code renew}, or if the old one is near its end.
   */
  Authorizer.Grant grant(boolean renew) {
    Map<String, List<String>> fields;
    try {
      if (renew && credentials.getAccessToken() != null) {
        credentials.refresh();
      }
      fields = credentials.getRequestMetadata(audience);
    } catch (IOException | RuntimeException e) {
      String detail = "No access token could be had for the credentials: " + e.getMessage();
      throw isPassing(e)
          ? new CallFailure(CallFailure.Kind.UNREACHABLE, e).toError(ErrorCode.UNAVAILABLE, detail)
          : new SpannerException(ErrorCode.UNAUTHENTICATED, detail, e);
    }
    Metadata headers = new Metadata();
    fields.forEach(
        (name, values) -> {
          Metadata.Key<String> key = Headers.key(name);
          if (!(hasOwnQuotaProject && key.equals(Headers.QUOTA_PROJECT))) {
            values.forEach(value -> headers.put(key, Headers.checked("The " + name, value)));
          }
        });
    AccessToken token = credentials.getAccessToken();
    return new Authorizer.Grant(
        headers,
        token == null || token.getExpirationTime() == null
            ? System.currentTimeMillis() + UNSTATED_LIFE_MILLIS
            : token.getExpirationTime().getTime());
  }

  private static GoogleCredentials find(DatabaseOptions options) {
    String file = options.get(Settings.CREDENTIALS);
    if (!file.isEmpty()) {
      return parse(LocalFiles.read("credentials", file), "The credentials file " + file);
    }
    String json = options.get(Settings.CREDENTIALS_JSON);
    if (!json.isEmpty()) {
      return parse(json.getBytes(UTF_8), Settings.CREDENTIALS_JSON.name());
    }
    String encoded = options.get(Settings.ENCODED_CREDENTIALS);
    if (!encoded.isEmpty()) {
      return parse(decode(encoded), Settings.ENCODED_CREDENTIALS.name());
    }
    try {
      return GoogleCredentials.getApplicationDefault();
    } catch (IOException | RuntimeException e) {
      // The library's error is left out, because it may quote the key.
      String named = System.getenv(KEY_VARIABLE);
      throw new SpannerException(
          ErrorCode.UNAUTHENTICATED,
          named != null && !named.isEmpty()
              ? KEY_VARIABLE + " does not name a readable file that holds Google credentials."
              : "No credentials were found. Run `gcloud auth application-default login`, set "
                  + KEY_VARIABLE
                  + " to a key file, or add `;credentials=FILE` to the URL. For the emulator, set "
                  + Endpoint.EMULATOR_VARIABLE
                  + " or add `;autoConfigEmulator=true`.");
    }
  }

  private static byte[] decode(String base64) {
    try {
      return Base64.getDecoder().decode(base64.strip().replace('-', '+').replace('_', '/'));
    } catch (IllegalArgumentException e) {
      throw Errors.invalid(Settings.ENCODED_CREDENTIALS.name() + " is not Base64.");
    }
  }

  private static GoogleCredentials parse(byte[] json, String source) {
    try {
      return GoogleCredentials.fromStream(new ByteArrayInputStream(json));
    } catch (IOException | RuntimeException e) {
      // The library's error is left out, because it may quote the key.
      throw Errors.invalid(
          source + " does not hold Google credentials, such as a service account's key, as JSON.");
    }
  }

  /** Keeps a token of one cloud from being sent to another. */
  private static void checkUniverse(GoogleCredentials credentials, String wanted) {
    if (credentials instanceof ComputeEngineCredentials) {
      // Asking would cost a call that not every metadata server answers.
      return;
    }
    String actual;
    try {
      actual = credentials.getUniverseDomain();
    } catch (IOException e) {
      throw new SpannerException(
          ErrorCode.UNAUTHENTICATED, "The universe domain of the credentials is unknown.", e);
    }
    if (!actual.equals(wanted)) {
      throw new SpannerException(
          ErrorCode.UNAUTHENTICATED,
          "The credentials are for " + actual + ", but universeDomain is " + wanted + ".");
    }
  }

  private static boolean isPassing(Throwable error) {
    for (Throwable link = error; link != null; link = link.getCause()) {
      if ((link instanceof Retryable marked && marked.isRetryable())
          || link instanceof SocketException
          || link instanceof SocketTimeoutException
          || link instanceof UnknownHostException) {
        return true;
      }
    }
    return false;
  }
}
