package dev.crowfoot.internal.settings;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Dialect;
import dev.crowfoot.Setting;
import dev.crowfoot.Settings;
import dev.crowfoot.internal.sql.ClientStatement;
import dev.crowfoot.internal.sql.SqlCache;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds docs/settings.md to the code. With -DupdateDocs it rewrites the page's tables. */
class SettingsPageTest {
  private static final Path PAGE = Path.of("../docs/settings.md");
  private static final String MARK =
      "<!-- SettingsPageTest writes the rest from the table in Settings.java, given -DupdateDocs. -->\n";

  @Test
  void theTablesAreCurrent() throws IOException {
    String expected = page().substring(0, page().indexOf(MARK)) + MARK + tables();
    if (Boolean.getBoolean("updateDocs")) {
      Files.writeString(PAGE, expected);
    }
    assertThat(page()).as("Run this test with -DupdateDocs").isEqualTo(expected);
  }

  @Test
  void theUrlsParse() throws IOException {
    assertThat(examples("## URLs"))
        .isNotEmpty()
        .allSatisfy(url -> assertThat(DatabaseOptions.parse(url).database()).isEqualTo("db"));
  }

  @Test
  void everyKindOfStatementHasAnExample() throws IOException {
    for (Dialect dialect : Dialect.values()) {
      assertThat(examples("## Client-side statements"))
          .<Class<?>>extracting(sql -> SqlCache.parse(sql, dialect).client().getClass())
          .containsOnly(ClientStatement.class.getPermittedSubclasses());
    }
  }

  private static String page() throws IOException {
    return Files.readString(PAGE).replace("\r\n", "\n");
  }

  /** Returns the code in the first column of a section's table. */
  private static List<String> examples(String heading) throws IOException {
    return page()
        .substring(page().indexOf(heading) + heading.length())
        .lines()
        .takeWhile(line -> !line.startsWith("#"))
        .filter(line -> line.startsWith("| `"))
        .flatMap(line -> Arrays.stream(line.substring(3, line.indexOf("` |")).split("`, `")))
        .toList();
  }

  private static String tables() {
    return "\n## Connection settings\n\n"
        + "| Name | Values | Default | Can change | Meaning |\n|---|---|---|---|---|\n"
        + rows(setting -> SettingInfo.when(setting) != When.STARTUP)
        + "\n## Start-up settings\n\nOnly a URL or the builder can give these.\n\n"
        + "| Name | Values | Default | Meaning |\n|---|---|---|---|\n"
        + rows(setting -> SettingInfo.when(setting) == When.STARTUP)
        + "\n## Properties of other drivers\n\nThese are accepted and have no effect:\n"
        + names(SettingInfo.IGNORED)
        + ".\n\nThese name a class written for Google's client library, and are refused even with"
        + " `lenient`:\n"
        + names(SettingInfo.REFUSED)
        + ".\n";
  }

  private static String rows(Predicate<Setting<?>> wanted) {
    return Settings.all().stream()
        .filter(wanted.and(SettingInfo::hasEffect))
        .map(SettingsPageTest::row)
        .collect(joining());
  }

  private static <T> String row(Setting<T> setting) {
    String names =
        SettingInfo.spellings(setting).stream()
            .map(name -> "`" + name + "`" + (SettingNames.isInverted(name) ? " (opposite)" : ""))
            .collect(joining(", "));
    String values = SettingInfo.allowed(setting).replace("one of ", "");
    if (values.startsWith("a duration")) {
      values = "a duration";
    }
    String initial = setting.format(setting.defaultValue());
    String when =
        switch (SettingInfo.when(setting)) {
          case STARTUP -> "";
          case OUTSIDE_TRANSACTION -> "outside a transaction | ";
          case BEFORE_FIRST_STATEMENT -> "until a transaction's first statement | ";
          case OUTSIDE_BATCH -> "outside a batch | ";
          case ANY_TIME -> "any time | ";
        };
    return "| %s | %s | %s | %s%s |\n"
        .formatted(
            names, values, initial.isEmpty() ? "none" : initial, when, setting.description());
  }

  private static String names(int trait) {
    Stream<Setting<?>> settings =
        Settings.all().stream().filter(setting -> SettingInfo.has(setting, trait));
    return settings.map(setting -> "`" + setting.name() + "`").collect(joining(", "));
  }
}
