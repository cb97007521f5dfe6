package dev.crowfoot.internal.rpc;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Settings;
import dev.crowfoot.internal.error.Errors;
import java.net.URI;
import java.net.URISyntaxException;
import org.jspecify.annotations.Nullable;

/** Where the server is, and whether the way there has TLS and carries credentials. */
record Endpoint(String host, int port, boolean plainText, boolean emulator, boolean authenticated) {
  static final String EMULATOR_VARIABLE = "SPANNER_EMULATOR_HOST";

  private static final int TLS_PORT = 443;
  private static final int EMULATOR_PORT = 9010;
  private static final int SELF_HOSTED_PORT = 15000;

  /** Works out the endpoint from the options and the value of {@link #EMULATOR_VARIABLE}. */
  static Endpoint of(DatabaseOptions options, @Nullable String emulatorHost) {
    String address = options.get(Settings.ENDPOINT);
    String source = "The endpoint";
    boolean askedForPlainText = options.get(Settings.USE_PLAIN_TEXT);
    boolean selfHosted = options.get(Settings.IS_EXPERIMENTAL_HOST);
    boolean emulator = options.get(Settings.AUTO_CONFIG_EMULATOR);
    if (address.isEmpty()) {
      if (emulatorHost != null && !emulatorHost.isBlank()) {
        address = emulatorHost.strip();
        source = EMULATOR_VARIABLE;
        emulator = true;
      } else if (emulator || askedForPlainText) {
        // The real service has no port for plain text.
        address = "localhost";
        emulator = true;
      } else {
        address = "spanner." + universe(options);
      }
    }
    boolean plainText = emulator || askedForPlainText || address.startsWith("http://");
    // Default credentials go only over TLS. Named ones go in plain text if that was asked for.
    boolean authenticated =
        namesCredentials(options)
            ? !emulator && (askedForPlainText || !plainText)
            : !plainText && !selfHosted;
    URI uri = parse(address, source);
    int usualPort = emulator ? EMULATOR_PORT : selfHosted ? SELF_HOSTED_PORT : TLS_PORT;
    String authority = uri.getAuthority();
    int colon = authority.lastIndexOf(':');
    boolean hasPort = colon > authority.lastIndexOf(']');
    String host = hasPort ? authority.substring(0, colon) : authority;
    int port = hasPort ? port(authority.substring(colon + 1)) : usualPort;
    boolean bareIpv6 = host.indexOf(':') >= 0 && !host.startsWith("[");
    if (host.isEmpty() || bareIpv6 || port < 1 || port > 0xFFFF) {
      throw malformed(source);
    }
    return new Endpoint(host, port, plainText, emulator, authenticated);
  }

  /** Returns the domain of the cloud that the database is in. */
  static String universe(DatabaseOptions options) {
    String domain = options.get(Settings.UNIVERSE_DOMAIN);
    return domain.isEmpty() ? "googleapis.com" : domain;
  }

  /** Returns {@code host:port}. */
  String address() {
    return host + ":" + port;
  }

  private static boolean namesCredentials(DatabaseOptions options) {
    return !options.get(Settings.CREDENTIALS).isEmpty()
        || !options.get(Settings.ENCODED_CREDENTIALS).isEmpty()
        || !options.get(Settings.CREDENTIALS_JSON).isEmpty()
        || !options.get(Settings.OAUTH_TOKEN).isEmpty();
  }

  private static URI parse(String address, String source) {
    boolean hasScheme = address.startsWith("http://") || address.startsWith("https://");
    try {
      URI uri = new URI(hasScheme ? address : "//" + address);
      if (uri.getAuthority() == null
          || uri.getAuthority().indexOf('@') >= 0
          || uri.getPath().length() > 1) {
        throw malformed(source);
      }
      return uri;
    } catch (URISyntaxException e) {
      throw malformed(source);
    }
  }

  private static int port(String digits) {
    try {
      return Integer.parseInt(digits);
    } catch (NumberFormatException e) {
      return -1;
    }
  }

  private static RuntimeException malformed(String source) {
    return Errors.invalid(source + " must be HOST or HOST:PORT, with a port from 1 to 65535.");
  }
}
