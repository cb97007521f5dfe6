package dev.crowfoot.internal.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.stream.JsonReader;
import dev.crowfoot.Settings;
import dev.crowfoot.internal.error.Errors;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Objects;

/** Finds the project that a URL calls {@code DEFAULT_PROJECT_ID}. It asks no server. */
final class DefaultProject {
  private static final long MAX_KEY_BYTES = 1 << 20;

  private DefaultProject() {}

  static String find(SettingValues values) {
    for (String name : List.of("GOOGLE_CLOUD_PROJECT", "GCLOUD_PROJECT")) {
      String project = System.getProperty(name, environment(name));
      if (!project.isEmpty()) {
        return project;
      }
    }
    String project = ofServiceAccount(values);
    if (project.isEmpty()) {
      throw Errors.invalid(
          "DEFAULT_PROJECT_ID needs GOOGLE_CLOUD_PROJECT to be set, or a service account's key."
              + " Otherwise name the project in the URL");
    }
    return project;
  }

  private static String ofServiceAccount(SettingValues values) {
    try (JsonReader in = new JsonReader(new StringReader(key(values)))) {
      in.beginObject();
      while (in.hasNext()) {
        if (in.nextName().equals("project_id")) {
          return in.nextString();
        }
        in.skipValue();
      }
      return "";
    } catch (IOException | IllegalStateException | IllegalArgumentException e) {
      // Dropped, since a parser's message can quote the key.
      return "";
    }
  }

  private static String key(SettingValues values) throws IOException {
    String encoded = values.get(Settings.ENCODED_CREDENTIALS);
    if (!encoded.isEmpty()) {
      return new String(
          Base64.getDecoder().decode(encoded.replace('-', '+').replace('_', '/')), UTF_8);
    }
    if (!values.get(Settings.CREDENTIALS_JSON).isEmpty()) {
      return values.get(Settings.CREDENTIALS_JSON);
    }
    String named = values.get(Settings.CREDENTIALS);
    Path file = Path.of(named.isEmpty() ? environment("GOOGLE_APPLICATION_CREDENTIALS") : named);
    boolean readable =
        values.get(Settings.ALLOW_FILE_ACCESS)
            && Files.isRegularFile(file)
            && Files.size(file) <= MAX_KEY_BYTES;
    return readable ? Files.readString(file) : "";
  }

  private static String environment(String name) {
    return Objects.requireNonNullElse(System.getenv(name), "");
  }
}
