package dev.crowfoot.internal.sql;

import static dev.crowfoot.Dialect.GOOGLE_STANDARD_SQL;
import static dev.crowfoot.Dialect.POSTGRESQL;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.spanner.v1.PartialResultSet;
import com.google.spanner.v1.ResultSetMetadata;
import com.google.spanner.v1.StructType;
import com.google.spanner.v1.TypeCode;
import dev.crowfoot.Column;
import dev.crowfoot.DatabaseOptions;
import dev.crowfoot.Dialect;
import dev.crowfoot.SpannerException;
import dev.crowfoot.StatementKind;
import dev.crowfoot.Type;
import dev.crowfoot.internal.row.ResultMessage;
import dev.crowfoot.internal.row.RowAssembler;
import dev.crowfoot.internal.row.RowBlock;
import dev.crowfoot.internal.row.RowType;
import dev.crowfoot.internal.settings.DatabaseUrl;
import dev.crowfoot.internal.wire.WireWriter;
import java.io.IOException;
import java.io.Reader;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * The parsers' limits, in the JVM with a 128 MB heap that {@code mvn verify} starts. The inputs are
 * so large that work that grew faster than they do would never finish.
 */
class LimitsInSmallHeap {
  @BeforeAll
  static void theHeapIsSmall() {
    assertThat(Runtime.getRuntime().maxMemory()).isLessThanOrEqualTo(128L << 20);
  }

  @Test
  void aStatementMayReachTheLimitButNotPassIt() throws IOException {
    String longest = "SELECT ?, '" + "x".repeat(SqlLimits.MAX_LENGTH - 12) + "'";
    assertThat(SqlCache.parse(longest, POSTGRESQL).utf8(true).length)
        .isEqualTo(SqlLimits.MAX_LENGTH + 1);
    assertRefused("11000000 characters", () -> SqlCache.parse(longest + " ", POSTGRESQL));

    ScriptSplitter script =
        new ScriptSplitter(repeat("x".repeat(1000), SqlLimits.MAX_LENGTH / 1000), POSTGRESQL);
    assertThat(script.next().sql().length()).isEqualTo(SqlLimits.MAX_LENGTH);
  }

  @Test
  void anEndlessStatementIsRefused() {
    ScriptSplitter script =
        new ScriptSplitter(repeat("'" + "語".repeat(1000), Long.MAX_VALUE), POSTGRESQL);
    assertRefused("starts on line 1", script::next);
  }

  @Test
  void parametersAreBounded() {
    int most = SqlLimits.MAX_PARAMETERS;
    assertThat(SqlCache.parse("?,".repeat(most), POSTGRESQL).parameterNames()).hasSize(most);
    assertRefused("10000 parameters", () -> SqlCache.parse("?,".repeat(most + 1), POSTGRESQL));
    assertRefused("10000 parameters", () -> SqlCache.parse("select $99999999999", POSTGRESQL));
    StringBuilder named = new StringBuilder();
    for (int i = 0; i <= most; i++) {
      named.append(" @a").append(i);
    }
    assertRefused("10000 parameters", () -> SqlCache.parse(named.toString(), GOOGLE_STANDARD_SQL));
  }

  @Test
  void aScriptLargerThanTheHeapStreams() throws IOException {
    String statement = "-- note\nINSERT INTO t VALUES ('" + "語".repeat(2000) + "');\n";
    ScriptSplitter script = new ScriptSplitter(repeat(statement, 35_000), GOOGLE_STANDARD_SQL);
    int lastLine = 0;
    for (ScriptSplitter.Piece piece = script.next(); piece != null; piece = script.next()) {
      lastLine = piece.line();
    }
    assertThat(lastLine).isEqualTo(70_000);
  }

  @Test
  void oneOffStatementsDoNotFillTheHeap() {
    String padding = " -- " + "語".repeat(20_000);
    for (int i = 0; i < 1_000; i++) {
      ParsedSql sql = SqlCache.parse("SELECT ?, " + i + padding, POSTGRESQL);
      assertThat(sql.utf8(true).length).isGreaterThan(60_000);
    }
  }

  @Test
  void nestingAndRepetitionInSqlCostNoStackAndLinearTime() {
    for (Dialect dialect : Dialect.values()) {
      for (String part :
          List.of(
              "(",
              "/*",
              "@{",
              "@ ",
              "$a",
              "$aaaa",
              "1.",
              "e'' ",
              "CASE ",
              "@{statement_tag='a'}",
              "/*@a*/")) {
        assertThat(SqlCache.parse(part.repeat(200_000), dialect).kind())
            .isEqualTo(StatementKind.QUERY);
      }
      assertThatThrownBy(() -> SqlCache.parse("EXPLAIN ".repeat(200_000), dialect))
          .isInstanceOf(SpannerException.class);
    }
  }

  @Test
  void urlsAreBounded() {
    String url = "projects/p/instances/i/databases/d;lenient=true;";
    assertRefused(
        "characters", () -> DatabaseOptions.parse(url + ";".repeat(DatabaseUrl.MAX_LENGTH)));
    assertRefused("unknown properties", () -> DatabaseOptions.parse(url + "a=b;".repeat(100_000)));
  }

  @Test
  void deeplyNestedTypesAndValuesAreRefused() {
    WireWriter type = new WireWriter();
    int metadata = type.begin(PartialResultSet.METADATA_FIELD_NUMBER);
    int rowType = type.begin(ResultSetMetadata.ROW_TYPE_FIELD_NUMBER);
    nestStructs(type, 2 * Type.MAX_DEPTH);
    type.end(rowType);
    type.end(metadata);
    assertRefused("deep", () -> ResultMessage.partial(type.toByteArray()).rowType());

    // Field 1 holds a value both in a message and in a list, and field 6 holds a value's list.
    WireWriter value = new WireWriter();
    int[] marks = new int[40_000];
    for (int i = 0; i < marks.length; i++) {
      marks[i] = value.begin(i == 0 ? PartialResultSet.VALUES_FIELD_NUMBER : i % 2 == 1 ? 6 : 1);
    }
    for (int i = marks.length - 1; i >= 0; i--) {
      value.end(marks[i]);
    }
    assertRefused("deep", () -> decode(value.toByteArray()).row(0).get(0));
    assertRefused(
        "deep",
        () -> decode(value.toByteArray()).digest(MessageDigest.getInstance("SHA-256"), 0, 1));
    assertRefused(
        "deep",
        () -> decode(value.bool(PartialResultSet.CHUNKED_VALUE_FIELD_NUMBER, true).toByteArray()));
  }

  private static void nestStructs(WireWriter out, int depth) {
    if (depth > 0) {
      int field = out.begin(StructType.FIELDS_FIELD_NUMBER);
      int type = out.begin(StructType.Field.TYPE_FIELD_NUMBER);
      out.varint(com.google.spanner.v1.Type.CODE_FIELD_NUMBER, TypeCode.STRUCT_VALUE);
      int struct = out.begin(com.google.spanner.v1.Type.STRUCT_TYPE_FIELD_NUMBER);
      nestStructs(out, depth - 1);
      out.end(struct);
      out.end(type);
      out.end(field);
    }
  }

  private static RowBlock decode(byte[] message) {
    Queue<RowBlock> blocks = new ArrayDeque<>();
    new RowAssembler(RowType.of(List.of(new Column("", Type.UNKNOWN))))
        .add(ResultMessage.partial(message), blocks);
    return blocks.peek();
  }

  private static void assertRefused(String reason, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOf(SpannerException.class)
        .message()
        .contains(reason)
        .hasSizeLessThan(200);
  }

  /** A script that is never in memory as a whole. */
  private static Reader repeat(String text, long times) {
    return new Reader() {
      private long position;

      @Override
      public int read(char[] into, int offset, int length) {
        if (position / text.length() == times) {
          return -1;
        }
        int from = (int) (position % text.length());
        int count = Math.min(length, text.length() - from);
        text.getChars(from, from + count, into, offset);
        position += count;
        return count;
      }

      @Override
      public void close() {}
    };
  }
}
