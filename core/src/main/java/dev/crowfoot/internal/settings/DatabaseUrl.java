package dev.crowfoot.internal.settings;

import dev.crowfoot.Option;
import dev.crowfoot.Setting;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A JDBC URL or a Go connection string, taken apart. No error repeats a value from it. */
public final class DatabaseUrl {
  /** The project and instance of a self-hosted server. */
  public static final String DEFAULT_ID = "default";

  /** The longest URL, in characters. */
  public static final int MAX_LENGTH = 1 << 20;

  private static final List<String> SCHEMES =
      List.of(
          "jdbc:cloudspanner:", "jdbc:spanner:", "jdbc:crowfoot:", "crowfoot:", "cloudspanner:");
  private static final String SELF_HOSTED_PORT = ":15000";
  private static final int MAX_ID_LENGTH = 255;
  private static final int MAX_UNKNOWN = 100;

  private final Set<Setting<?>> given = new HashSet<>();
  private final List<String> warnings = new ArrayList<>();
  private SettingValues values = SettingValues.DEFAULTS;
  private String host = "";
  private String project = "";
  private String instance = "";
  private String database = "";

  public DatabaseUrl(String url, Map<String, String> defaults) {
    if (url.length() > MAX_LENGTH) {
      throw Errors.limit("A URL can have at most " + MAX_LENGTH + " characters");
    }
    String text = url.strip();
    int start = schemeLength(text);
    int end = start;
    while (end < text.length() && text.charAt(end) != '?' && text.charAt(end) != ';') {
      end++;
    }
    readPath(text.substring(start, end), start > 0);
    // Of two equal keys, Google's JDBC driver takes the first and its Go driver the last.
    readProperties(text, end + 1, start == 0);
    for (Map.Entry<String, String> entry : defaults.entrySet()) {
      if (entry.getValue() != null && !entry.getValue().isEmpty()) {
        set(entry.getKey(), entry.getValue(), false);
      }
    }
    if (!warnings.isEmpty() && !values.get(Settings.LENIENT)) {
      throw Errors.invalid(warnings.get(0) + " Add lenient=true to ignore unknown properties.");
    }
    fillIn();
  }

  /**
   * Returns the length of the prefix, such as {@code jdbc:spanner:}, or 0 if it has none of ours.
   */
  public static int schemeLength(String url) {
    for (String scheme : SCHEMES) {
      if (url.startsWith(scheme)) {
        // In "crowfoot:9010/projects/..." the first word is a host.
        boolean port =
            url.length() > scheme.length() && Character.isDigit(url.charAt(scheme.length()));
        return port ? 0 : scheme.length();
      }
    }
    return 0;
  }

  /** Checks the three ids, which go into headers and resource names, and joins them. */
  public static String databaseName(String project, String instance, String database) {
    checkId("project", project, "-.:");
    checkId("instance", instance, "-");
    checkId("database", database, "-_");
    return String.join("/", "projects", project, "instances", instance, "databases", database);
  }

  /** Writes a URL with the values that differ from their defaults, and secrets masked. */
  public static String format(String databaseName, SettingValues values) {
    String endpoint = values.get(Settings.ENDPOINT);
    boolean asHost = isHost(endpoint);
    StringBuilder url = new StringBuilder("crowfoot:");
    url.append(asHost ? "//".concat(endpoint) : "").append('/').append(databaseName);
    for (Setting<?> setting : Settings.all()) {
      if (!asHost || !setting.equals(Settings.ENDPOINT)) {
        appendIfChanged(url, setting, values);
      }
    }
    return url.toString();
  }

  public String project() {
    return project;
  }

  public String instance() {
    return instance;
  }

  public String database() {
    return database;
  }

  public SettingValues values() {
    return values;
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  private void readPath(String path, boolean hasScheme) {
    boolean hasHost =
        path.startsWith("//")
            || (!hasScheme && !path.startsWith("/") && !path.startsWith("projects/"));
    int from = path.startsWith("//") ? 2 : path.startsWith("/") ? 1 : 0;
    // One part more than a valid path has, so that anything longer is left over.
    String[] parts = path.substring(from).split("/", 9);
    int at = 0;
    if (hasHost) {
      host = parts[at++];
    }
    if (has(parts, at, "projects")) {
      project = parts[at + 1];
      at += 2;
    }
    if (has(parts, at, "instances")) {
      instance = parts[at + 1];
      at += 2;
    }
    if (has(parts, at, "databases")) {
      database = parts[at + 1];
      at += 2;
    }
    if (at < parts.length || database.isEmpty() || (project.isEmpty() && host.isEmpty())) {
      throw malformed();
    }
    if (!host.isEmpty() && !isHost(host)) {
      throw Errors.invalid("The URL's host must be a name or an address, with or without a port");
    }
  }

  private void readProperties(String text, int from, boolean lastWins) {
    int start = from;
    while (start < text.length()) {
      int semicolon = text.indexOf(';', start);
      int end = semicolon < 0 ? text.length() : semicolon;
      String property = text.substring(start, end);
      int equals = property.indexOf('=');
      if (equals >= 0) {
        set(property.substring(0, equals).strip(), property.substring(equals + 1), lastWins);
      } else if (!property.isBlank()) {
        Setting<?> setting = SettingNames.find(property.strip());
        if (setting != null) {
          throw Errors.invalid("The URL gives no value for " + setting.name());
        }
        warn("A property in the URL is not of the form name=value.");
      }
      start = end + 1;
    }
  }

  private void set(String name, String text, boolean replace) {
    Setting<?> setting = SettingNames.find(name);
    if (setting == null) {
      // Tools pass these two to every driver.
      if (!name.equalsIgnoreCase("user") && !name.equalsIgnoreCase("password")) {
        warn(warnings.size() < MAX_UNKNOWN ? SettingNames.unknown(name) : "");
      }
    } else if (given.add(setting) || replace) {
      values = values.with(option(name, text));
    }
  }

  private void warn(String warning) {
    if (warnings.size() == MAX_UNKNOWN) {
      throw Errors.limit("A URL can have at most " + MAX_UNKNOWN + " unknown properties");
    }
    warnings.add(warning);
  }

  private void fillIn() {
    boolean selfHosted = values.get(Settings.IS_EXPERIMENTAL_HOST);
    if (instance.isEmpty()) {
      if (!selfHosted) {
        throw malformed();
      }
      instance = DEFAULT_ID;
    }
    if (project.isEmpty() && host.lastIndexOf(':') <= host.lastIndexOf(']')) {
      host = host.concat(SELF_HOSTED_PORT);
    }
    if (project.isEmpty() || selfHosted) {
      project = DEFAULT_ID;
    } else if (project.equals("DEFAULT_PROJECT_ID")) {
      project = DefaultProject.find(values);
    }
    if (values.get(Settings.ENDPOINT).isEmpty()) {
      values = values.with(Settings.ENDPOINT, host);
    }
  }

  private static Option<?> option(String name, String text) {
    try {
      return SettingNames.option(name, text);
    } catch (SpannerException e) {
      throw text.indexOf('&') < 0
          ? e
          : Errors.invalid(e.detail() + ". Properties are separated by ';', not '&'");
    }
  }

  private static boolean has(String[] parts, int at, String collection) {
    return at + 1 < parts.length && parts[at].equals(collection) && !parts[at + 1].isEmpty();
  }

  private static boolean isHost(String text) {
    boolean bracketed = text.startsWith("[");
    int colon = text.indexOf(':', bracketed ? Math.max(0, text.indexOf(']')) : 0);
    int end = colon < 0 ? text.length() : colon;
    if (end == 0 || end > MAX_ID_LENGTH || (bracketed && text.charAt(end - 1) != ']')) {
      return false;
    }
    for (int i = bracketed ? 1 : 0; i < (bracketed ? end - 1 : end); i++) {
      char c = text.charAt(i);
      boolean allowed = c < 0x80 && Character.isLetterOrDigit(c);
      if (!allowed && (bracketed ? ":.%" : "-._").indexOf(c) < 0) {
        return false;
      }
    }
    return colon < 0
        || (Format.isDigits(text, colon + 1)
            && text.length() - colon <= 6
            && Integer.parseInt(text.substring(colon + 1)) <= 0xFFFF);
  }

  private static void checkId(String what, String id, String punctuation) {
    boolean valid = !id.isEmpty() && id.length() <= MAX_ID_LENGTH;
    for (int i = 0; valid && i < id.length(); i++) {
      char c = id.charAt(i);
      valid = (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || punctuation.indexOf(c) >= 0;
    }
    if (!valid) {
      throw Errors.invalid(
          "The "
              + what
              + " id must be made of lower-case letters, digits and any of "
              + punctuation);
    }
  }

  private static <T> void appendIfChanged(
      StringBuilder url, Setting<T> setting, SettingValues values) {
    T value = values.get(setting);
    if (!value.equals(setting.defaultValue())) {
      url.append(';').append(setting.name()).append('=');
      url.append(SettingInfo.display(setting, value));
    }
  }

  private static SpannerException malformed() {
    return Errors.invalid(
        "Malformed database URL. Expected"
            + " jdbc:cloudspanner:[//HOST[:PORT]]/projects/P/instances/I/databases/D[;name=value...]"
            + " or [HOST[:PORT]/]projects/P/instances/I/databases/D[;name=value...]");
  }
}
