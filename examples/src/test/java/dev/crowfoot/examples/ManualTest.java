package dev.crowfoot.examples;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The manual shows only code that the tests run, and its links lead somewhere. */
class ManualTest {
  private static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  private static final Pattern CODE =
      Pattern.compile(
          "(?:<!-- from: (\\S+) -->\\n)?```(?:java|go|csharp|sql)\\n(.*?)```", Pattern.DOTALL);
  private static final Pattern LINK = Pattern.compile("]\\(([^):#]*)(?:#([^)]+))?\\)");

  static List<Path> pages() throws IOException {
    try (Stream<Path> files = Files.walk(ROOT, 3)) {
      List<Path> pages =
          files
              .filter(
                  file ->
                      file.toString().endsWith(".md")
                          && !ROOT.relativize(file).toString().contains("target"))
              .map(ROOT::relativize)
              .toList();
      assertThat(pages).contains(Path.of("README.md"), Path.of("docs/api.md"));
      return pages;
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void codeComesFromASourceFile(Path page) throws IOException {
    for (Matcher block = CODE.matcher(Files.readString(ROOT.resolve(page))); block.find(); ) {
      assertThat(block.group(1)).as("the source of%n%s", block.group(2)).isNotNull();
      assertThat(trimmed(Files.readString(ROOT.resolve(block.group(1)))))
          .as(block.group(1))
          .containsSequence(trimmed(block.group(2)));
    }
  }

  @ParameterizedTest
  @MethodSource("pages")
  void linksLeadToAFileAndAHeading(Path page) throws IOException {
    String prose = Files.readString(ROOT.resolve(page)).replaceAll("(?s)```.*?```|`[^`\\n]*`", "");
    for (Matcher link = LINK.matcher(prose); link.find(); ) {
      Path target =
          link.group(1).isEmpty()
              ? ROOT.resolve(page)
              : ROOT.resolve(page).resolveSibling(link.group(1));
      assertThat(target).exists();
      if (link.group(2) != null) {
        assertThat(anchors(target)).as(link.group()).contains(link.group(2));
      }
    }
  }

  private static List<String> anchors(Path page) throws IOException {
    return Files.readAllLines(page).stream()
        .filter(line -> line.startsWith("#"))
        .map(
            line -> line.replaceAll("^#+ |[^\\w -]", "").replace(' ', '-').toLowerCase(Locale.ROOT))
        .toList();
  }

  private static List<String> trimmed(String code) {
    return code.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
  }
}
