package dev.crowfoot.cli;

import static dev.crowfoot.cli.Run.crowfoot;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.cli.internal.script.BackslashCommand;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--frobnicate | Unknown option: --frobnicate",
        "--format xml | table, csv or json",
        "--dialect mysql | googlesql or postgresql",
        "--encoding klingon | not klingon",
        "-e | Missing required parameter",
        "-e SELECT\uFFFD | locale's encoding",
        "emulator --port 70000 | 0 to 65535",
        "serve --tcp 0 --socket s | --socket cannot go with --tcp",
        "serve --private --socket s | --socket cannot go with --private",
        "serve --drain-seconds -1 | negative"
      })
  void aWrongCommandLineIsExplained(String arguments, String explanation) {
    Run run = crowfoot(arguments.split(" "));

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(explanation, "--help").hasLineCount(2);
  }

  @Test
  void aStrayUrlDoesNotShowItsSecrets() {
    assertThat(crowfoot("first", "projects/p/instances/i/databases/d;oauthToken=hush").err())
        .contains("Unexpected argument: projects/p")
        .doesNotContain("hush");
  }

  @Test
  void aWrongUrlOrFileIsNamedBeforeAnythingStarts() {
    assertThat(crowfoot("nonsense", "-e", "SELECT 1").error())
        .contains("projects/")
        .hasLineCount(1);
    assertThat(crowfoot("-e", "SELECT 1", "-f", "absent.sql").error())
        .isEqualTo("crowfoot: ERROR: Cannot read absent.sql: there is no such file.\n");
    assertThat(crowfoot("-f", ".").error()).contains("it is a directory");
  }

  @Test
  void everyCommandsHelpHasExamplesAndFitsTheScreen() {
    for (String arguments : new String[] {"--help", "serve --help", "emulator -h"}) {
      String help = crowfoot(arguments.split(" ")).output();
      assertThat(help).startsWith("Usage: crowfoot").contains("Examples:");
      assertThat(help.lines()).allMatch(line -> line.length() <= 80);
    }
  }

  @Test
  void theManualNamesEveryFlagAndCommand() throws IOException {
    String manual = Files.readString(Path.of("../docs/shell.md"));

    assertThat(Pattern.compile("--[a-z]+").matcher(crowfoot("--help").output()).results())
        .extracting(MatchResult::group)
        .allSatisfy(flag -> assertThat(manual).contains(flag));
    assertThat(BackslashCommand.values())
        .allSatisfy(command -> assertThat(manual).contains("`" + command.spelling()));
  }
}
