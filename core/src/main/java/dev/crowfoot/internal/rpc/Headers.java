package dev.crowfoot.internal.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Settings;
import dev.crowfoot.internal.error.Errors;
import io.grpc.Metadata;
import java.net.URLEncoder;
import java.util.HexFormat;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;

/** The headers that Spanner expects on the calls of one client. */
final class Headers {
  static final Metadata.Key<String> REQUEST_ID = key("x-goog-spanner-request-id");
  static final Metadata.Key<String> QUOTA_PROJECT = key("x-goog-user-project");

  private static final Metadata.Key<String> RESOURCE_PREFIX = key("google-cloud-resource-prefix");
  private static final Metadata.Key<String> REQUEST_PARAMS = key("x-goog-request-params");
  private static final Metadata.Key<String> TO_LEADER = key("x-goog-spanner-route-to-leader");
  private static final Metadata.Key<String> API_CLIENT = key("x-goog-api-client");

  private static final String PRODUCT =
      "crowfoot/"
          + Objects.requireNonNullElse(
              Headers.class.getPackage().getImplementationVersion(), "dev");
  private static final String PROCESS =
      HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong());
  private static final AtomicLong CLIENTS = new AtomicLong();

  private final String requestIdPrefix = "1." + PROCESS + "." + CLIENTS.incrementAndGet() + ".";
  private final AtomicLong requests = new AtomicLong();
  private final boolean routeToLeader;
  private final String quotaProject;
  private final String userAgent;

  Headers(DatabaseOptions options) {
    routeToLeader = options.get(Settings.ROUTE_TO_LEADER);
    quotaProject = checked("The quota project", options.get(Settings.QUOTA_PROJECT));
    String application = checked("The user agent", options.get(Settings.USER_AGENT));
    userAgent = application.isEmpty() ? PRODUCT : application + " " + PRODUCT;
  }

  static Metadata.Key<String> key(String name) {
    return Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER);
  }

  /** Refuses a value that gRPC would drop from the call and write to its log. */
  static String checked(String what, String value) {
    for (int i = 0; i < value.length(); i++) {
      if (value.charAt(i) < ' ' || value.charAt(i) > '~') {
        throw Errors.invalid(what + " may hold only printable ASCII characters.");
      }
    }
    return value;
  }

  String userAgent() {
    return userAgent;
  }

  /** Builds the headers of calls whose request names {@code resource} in {@code field}. */
  Metadata forResource(String field, String resource, boolean toLeader) {
    Metadata headers = new Metadata();
    headers.put(RESOURCE_PREFIX, checked("A resource name", owner(resource)));
    headers.put(REQUEST_PARAMS, field + "=" + URLEncoder.encode(resource, UTF_8));
    headers.put(API_CLIENT, "gl-java/" + Runtime.version().feature() + " " + PRODUCT);
    if (toLeader && routeToLeader) {
      headers.put(TO_LEADER, "true");
    }
    if (!quotaProject.isEmpty()) {
      headers.put(QUOTA_PROJECT, quotaProject);
    }
    return headers;
  }

  long nextRequest() {
    return requests.incrementAndGet();
  }

  String requestId(int channel, long request, int attempt) {
    return requestIdPrefix + channel + "." + request + "." + attempt;
  }

  /** Cuts a name back to its database, or failing that to its instance or project. */
  private static String owner(String resource) {
    int end = 0;
    for (String collection : new String[] {"projects/", "/instances/", "/databases/"}) {
      if (!resource.startsWith(collection, end)) {
        break;
      }
      int slash = resource.indexOf('/', end + collection.length());
      end = slash < 0 ? resource.length() : slash;
    }
    return resource.substring(0, end);
  }
}
