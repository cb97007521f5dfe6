package dev.crowfoot.cli;

import static dev.crowfoot.cli.Run.crowfoot;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.testkit.SpannerExtension;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class FormatTest {
  @RegisterExtension final SpannerExtension spanner = new SpannerExtension();
  private String url;

  @BeforeEach
  void setUp() {
    url = spanner.bare().url();
  }

  @Test
  void tableAlignsWideCharactersAndTellsNullFromText() {
    String sql =
        """
        SELECT * FROM UNNEST([STRUCT(1 AS id, '日本語' AS name), (22, 'e\\u0301'), (333, NULL),
          (NULL, 'NULL'), (5, ''), (6, 'one\\ntwo')]) WITH OFFSET n ORDER BY n""";

    assertThat(crowfoot(url, "-e", sql).output())
        .isEqualTo(
            """
              id  |  name  | n
            ------+--------+---
                1 | 日本語 | 0
               22 | e%c      | 1
              333 | NULL   | 2
             NULL | "NULL" | 3
                5 |        | 4
                6 | one   +| 5
                  | two    |
            (6 rows)

            """
                .formatted((char) 0x301));
  }

  @Test
  void expandedShowsOneColumnToALine() {
    assertThat(crowfoot(url, "-e", "\\x\nSELECT 1 AS id, 'a\\nb' AS memo, NULL AS x").output())
        .isEqualTo(
            """
            -[ RECORD 1 ]---------------------------
            id   | 1
            memo | a+
                 | b
            x    | NULL
            (1 row)

            """);
  }

  @Test
  void tableRepeatsItsHeaderWhenLaterRowsAreWider() {
    String sql = "SELECT n FROM UNNEST(GENERATE_ARRAY(8000, 10500)) n ORDER BY n";

    List<String> lines = crowfoot(url, "-e", sql).output().lines().toList();

    assertThat(lines).containsSequence("  n", "------", " 8000");
    assertThat(lines).containsSequence("   n", "-------").contains(" 10500", "(2501 rows)");
    assertThat(lines.stream().filter(line -> line.matches(" +\\d+"))).hasSize(2501);
  }

  @Test
  void controlCharactersNeverReachATerminal() {
    String text = "'\\x1b[31m\\a\\r\\t\\u009b\\u202e'";
    String sql = "SELECT " + text + " AS `a\\x1b`, [" + text + "] AS b, TO_JSON(" + text + ") AS c";
    for (String mode : List.of("\\format table", "\\x", "\\format csv", "\\format json")) {
      String out = Run.onTerminal(url, "-e", mode, "-e", sql).output();
      assertThat(out.replace("\r\n", "\n"))
          .as(mode)
          .contains("[31m")
          .doesNotContainPattern("[\\x00-\\x09\\x0b-\\x1f\\x7f-\\x9f\\u202e]");
    }
    assertThat(Run.onTerminal(url, "-e", "SELECT ERROR(" + text + ")").error())
        .contains("[31m")
        .doesNotContain("\033");
  }

  @Test
  void nullIsDimOnATerminal() {
    assertThat(Run.onTerminal(url, "-e", "SELECT NULL").output()).contains("\033[2mNULL\033[0m");
  }

  @Test
  void csvFollowsRfc4180AndHoldsRowsOnly() {
    String sql =
        """
        CREATE TABLE t (id INT64) PRIMARY KEY (id);
        SELECT id FROM t;
        INSERT INTO t (id) VALUES (1);
        SELECT CAST(NULL AS STRING) AS a, '' AS b, 'x,y' AS c, 'say "hi"' AS d, 'p\\r\\nq' AS e""";

    assertThat(crowfoot(url, "--format", "csv", "-e", sql).output())
        .isEqualTo("id\r\na,b,c,d,e\r\n,\"\",\"x,y\",\"say \"\"hi\"\"\",\"p\r\nq\"\r\n");
  }

  @Test
  void csvKeepsFormulasAsTextUnlessRaw() {
    String sql =
        "SELECT '=1+1' AS `=a`, '+1' b, '-x' c, ' @SUM(A1)' d, -5 e, NUMERIC '-1.5' f, 'a=b' g,"
            + " FROM_BASE64('+A==') h";

    assertThat(crowfoot(url, "--format", "csv", "-e", sql).output())
        .isEqualTo("'=a,b,c,d,e,f,g,h\r\n'=1+1,'+1,'-x,' @SUM(A1),-5,-1.5,a=b,'+A==\r\n");
    assertThat(crowfoot(url, "--format", "csv", "--raw", "-e", sql).output())
        .isEqualTo("=a,b,c,d,e,f,g,h\r\n=1+1,+1,-x, @SUM(A1),-5,-1.5,a=b,+A==\r\n");
  }

  @Test
  void jsonLosesNoDigitsAndNoColumns() {
    String sql =
        """
        SELECT 9223372036854775807 AS i, NUMERIC '99999999999999999999999999999.999999999' AS n,
          NUMERIC '0.000000001' AS n, 0.1 + 0.2 AS f, IEEE_DIVIDE(-1, 0), TRUE AS b, b'\\xff' AS y,
          'q"\\\\\\n' AS s, DATE '0001-01-01' AS d, TIMESTAMP '2020-01-02 03:04:05.123456789Z' AS t,
          JSON '{"k":[1,null]}' AS j, [1, NULL] AS a, ARRAY(SELECT AS STRUCT 1 AS x, 'z') AS r,
          NULL AS z""";

    assertThat(crowfoot(url, "--format", "json", "-e", sql).output())
        .isEqualTo(
            """
            {"i":9223372036854775807,"n":"99999999999999999999999999999.999999999",\
            "n_3":"0.000000001","f":0.30000000000000004,"column_5":"-Infinity","b":true,"y":"/w==",\
            "s":"q\\"\\\\\\n","d":"0001-01-01","t":"2020-01-02T03:04:05.123456789Z",\
            "j":{"k":[1,null]},"a":[1,null],"r":[{"x":1,"column_2":"z"}],"z":null}
            """);
  }
}
