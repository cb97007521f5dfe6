package dev.crowfoot.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Dialect;
import dev.crowfoot.Option;
import dev.crowfoot.Setting;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.StatementKind;
import dev.crowfoot.internal.settings.SettingInfo;
import dev.crowfoot.internal.sql.ClientStatement;
import dev.crowfoot.internal.sql.Lexer;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.internal.sql.ScriptSplitter;
import dev.crowfoot.internal.sql.ScriptSplitter.Piece;
import dev.crowfoot.internal.sql.ScriptSplitterTest;
import dev.crowfoot.internal.sql.SqlCache;
import dev.crowfoot.internal.transaction.PartitionToken;
import java.util.Base64;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Timeout;

/**
 * Whatever text comes in, only {@link SpannerException} may come out. {@code mvn verify} runs each
 * method on the files in ParserFuzzInputs; with JAZZER_FUZZ=1, Jazzer makes new inputs for one.
 */
@Timeout(10)
class ParserFuzz {
  private static final String DATABASE = "projects/p/instances/i/databases/d";

  @FuzzTest
  void scripts(byte[] input) {
    String text = new String(input, UTF_8);
    for (Dialect dialect : Dialect.values()) {
      Lexer lexer = new Lexer(text, dialect);
      int covered = 0;
      while (lexer.nextRaw()) {
        assertEquals(covered, lexer.start());
        assertTrue(lexer.value().length() <= 2 * lexer.text().length() && lexer.end() > covered);
        covered = lexer.end();
      }
      assertEquals(text.length(), covered);

      List<Piece> pieces = ScriptSplitterTest.split(text, dialect, Integer.MAX_VALUE);
      assertEquals(pieces, ScriptSplitterTest.split(text, dialect, 1));
      assertTrue(ScriptSplitter.isComplete(text, dialect) || !pieces.isEmpty());
      for (Piece piece : pieces) {
        assertEquals(
            List.of(new Piece(piece.sql(), 1, 1)),
            ScriptSplitterTest.split(piece.sql(), dialect, 7));
      }
    }
  }

  @FuzzTest
  void statements(byte[] input) {
    String text = new String(input, UTF_8);
    for (Dialect dialect : Dialect.values()) {
      boolean opensUnit = ParsedSql.opensUnit(text, dialect);
      ParsedSql sql = orNull(() -> SqlCache.parse(text, dialect));
      if (sql == null) {
        continue;
      }
      assertEquals(sql.kind() == StatementKind.CLIENT, sql.client() != null);
      assertEquals(
          opensUnit,
          sql.client() instanceof ClientStatement.Begin
              || sql.client() instanceof ClientStatement.StartBatch);
      assertEquals(sql.sql(true), new String(sql.utf8(true), UTF_8));
      if (sql.client() == null) {
        // What is sent must be the statement that was classified.
        ParsedSql sent = SqlCache.parse(sql.sql(false), dialect);
        assertEquals(sql.kind(), sent.kind());
        assertEquals(sql.parameterNames(), sent.parameterNames());
        assertEquals(List.of(), sent.hints());
      }
    }
  }

  @FuzzTest
  void settings(byte[] input) {
    String text = new String(input, UTF_8);
    for (Setting<?> setting : Settings.all()) {
      Option<?> option = orNull(() -> Settings.option(setting.name(), text));
      if (option != null) {
        checkShown(option);
      }
    }
  }

  @FuzzTest
  void urls(byte[] input) {
    String url = new String(input, UTF_8);
    if (url.contains("DEFAULT_PROJECT_ID")) {
      // That would read whichever file the input names.
      return;
    }
    // Made from the input, so that the fuzzer cannot learn it and put it elsewhere.
    String secret = Long.toHexString(Long.MIN_VALUE | url.hashCode() * 0x9E3779B97F4A7C15L);
    try {
      DatabaseOptions options = DatabaseOptions.parse(url + ";oauthToken=" + secret);
      assertFalse((options + " " + options.warnings()).contains(secret));
      assertEquals(options, options.toBuilder().build());
      assertEquals(6, options.databaseName().split("/").length);
    } catch (SpannerException e) {
      assertFalse(e.getMessage().contains(secret));
      assertTrue(e.getMessage().length() < 500);
    }
  }

  @FuzzTest
  void partitionTokens(byte[] input) {
    String encoded = "cf1_" + Base64.getUrlEncoder().withoutPadding().encodeToString(input);
    for (String text : List.of(encoded, new String(input, UTF_8))) {
      PartitionToken token = orNull(() -> PartitionToken.parse(text, DATABASE));
      if (token != null) {
        assertEquals(token.text(), PartitionToken.parse(token.text(), DATABASE).text());
      }
    }
  }

  /** Returns null for the one failure that is allowed, whose message must not be an echo. */
  static <T> T orNull(Supplier<T> parser) {
    try {
      return parser.get();
    } catch (SpannerException e) {
      assertTrue(e.getMessage().length() < 500, e::getMessage);
      return null;
    }
  }

  private static <T> void checkShown(Option<T> option) {
    Setting<T> setting = option.setting();
    assertEquals(option.value(), setting.parse(setting.format(option.value())), setting::name);
    SettingInfo.showValue(setting, option.value(), Dialect.POSTGRESQL);
  }
}
