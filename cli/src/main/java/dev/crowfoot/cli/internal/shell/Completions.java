package dev.crowfoot.cli.internal.shell;

import dev.crowfoot.Dialect;
import dev.crowfoot.Setting;
import dev.crowfoot.Settings;
import dev.crowfoot.SpannerException;
import dev.crowfoot.cli.internal.script.BackslashCommand;
import dev.crowfoot.cli.internal.script.Catalog;
import dev.crowfoot.internal.settings.SettingInfo;
import dev.crowfoot.internal.settings.When;
import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jline.reader.Candidate;
import org.jline.reader.Completer;
import org.jline.reader.LineReader;
import org.jline.reader.ParsedLine;

/** What Tab offers, judged by the words before the cursor. */
final class Completions implements Completer {
  private static final List<String> FIRST_WORDS =
      words(
          """
          ABORT ALTER ANALYZE BEGIN CALL COMMIT CREATE DELETE DROP EXPLAIN GRANT GRAPH INSERT
          PARTITION RELEASE RENAME RESET REVOKE ROLLBACK RUN SAVEPOINT SELECT SET SHOW START UPDATE
          WITH""");
  private static final List<String> KEYWORDS =
      words(
          """
          ADD ALL ANALYZE AND ARRAY AS ASC BATCH BETWEEN BY CASCADE CASE CAST CHECK COALESCE COLUMN
          CONSTRAINT COUNT CROSS CURRENT_DATE CURRENT_TIMESTAMP DATE DDL DEFAULT DELETE DESC DISTINCT
          DML DROP ELSE END EXCEPT EXISTS FALSE FOREIGN FROM FULL GROUP HAVING IN INDEX INNER INSERT
          INTERLEAVE INTERSECT INTO IS ISOLATION JOIN KEY LEFT LEVEL LIKE LIMIT NOT NULL NUMERIC
          OFFSET ON ONLY OR ORDER OUTER PARENT PARTITIONED PRIMARY QUERY READ REFERENCES RIGHT
          SAVEPOINT SELECT SEQUENCE SET TABLE THEN TO TRANSACTION TRUE UNION UNIQUE UNNEST UPDATE
          USING VALUES VIEW WHEN WHERE WITH WRITE""");
  private static final List<String> GOOGLE_SQL_KEYWORDS =
      words("BOOL BYTES FLOAT32 FLOAT64 INT64 JSON OPTIONS RETURN STORING STRING STRUCT TIMESTAMP");
  private static final List<String> POSTGRES_KEYWORDS =
      words(
          "BIGINT BOOLEAN BYTEA CONFLICT FLOAT8 INCLUDE JSONB RETURNING TEXT TIMESTAMPTZ VARCHAR");
  private static final List<String> SHOWN_STATE =
      words("COMMIT_RESPONSE COMMIT_TIMESTAMP READ_TIMESTAMP TRANSACTION VARIABLE");
  private static final Set<String> BEFORE_TABLE =
      Set.of("FROM", "JOIN", "INTO", "UPDATE", "TABLE", "VIEW", "REFERENCES", "PARENT", "\\D");

  private static final Pattern FILE = Pattern.compile("(?m)^\\s*\\\\ir? +\\S*\\z");
  private static final Pattern SETTING_NAME =
      Pattern.compile("(SET|RESET|SHOW)(\\s+(LOCAL|SESSION|VARIABLE))?");
  private static final Pattern SETTING_VALUE =
      Pattern.compile("SET\\s+(?:(?:LOCAL|SESSION)\\s+)?([\\w.]+)\\s*(?:=|TO)\\s*'?");

  private final Catalog catalog;
  private final Dialect dialect;

  Completions(Catalog catalog, Dialect dialect) {
    this.catalog = catalog;
    this.dialect = dialect;
  }

  static boolean wantsFile(String beforeCursor) {
    return FILE.matcher(beforeCursor).find();
  }

  @Override
  public void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    String word = line.word();
    String upToCursor = line.line().substring(0, line.cursor());
    if (wantsFile(upToCursor)) {
      addFiles(word, candidates);
      return;
    }
    int statementStart = upToCursor.lastIndexOf(';') + 1;
    String before = upToCursor.substring(statementStart, line.cursor() - word.length());
    boolean quoted = before.endsWith("'");
    for (String text : offers(upper(before.strip()), word, line.line().substring(statementStart))) {
      if (text.regionMatches(true, 0, word, 0, word.length())) {
        candidates.add(
            new Candidate(quoted ? text + "'" : text, text, null, null, null, null, true));
      }
    }
  }

  private List<String> offers(String before, String word, String statement) {
    if (word.startsWith("\\")) {
      return Stream.of(BackslashCommand.values()).map(BackslashCommand::spelling).toList();
    }
    if (before.isEmpty()) {
      return inCaseOf(word, FIRST_WORDS);
    }
    if (SETTING_NAME.matcher(before).matches()) {
      return inCaseOf(word, settingNames(before.startsWith("SHOW")));
    }
    Matcher assignment = SETTING_VALUE.matcher(before);
    if (assignment.matches()) {
      return choices(assignment.group(1));
    }
    List<String> earlier = words(before);
    if (BEFORE_TABLE.contains(earlier.get(earlier.size() - 1))) {
      return List.copyOf(schema().keySet());
    }
    String qualifier = word.substring(0, word.lastIndexOf('.') + 1);
    List<String> offers = new ArrayList<>();
    columns(statement, qualifier).forEach(column -> offers.add(qualifier + column));
    if (!word.isEmpty()) {
      offers.addAll(schema().keySet());
      offers.addAll(inCaseOf(word, KEYWORDS));
      offers.addAll(
          inCaseOf(word, dialect == Dialect.POSTGRESQL ? POSTGRES_KEYWORDS : GOOGLE_SQL_KEYWORDS));
    }
    return offers;
  }

  /** The columns of the table before the dot, else of those in the statement, else of all. */
  private List<String> columns(String statement, String qualifier) {
    Map<String, List<String>> schema = schema();
    List<String> mentioned = Arrays.asList(upper(statement).split("[^\\w.]+", -1));
    List<String> tables =
        schema.keySet().stream().filter(table -> qualifier.equalsIgnoreCase(table + ".")).toList();
    if (tables.isEmpty()) {
      tables = schema.keySet().stream().filter(table -> mentioned.contains(upper(table))).toList();
    }
    List<String> columns = new ArrayList<>();
    for (Map.Entry<String, List<String>> table : schema.entrySet()) {
      if (tables.isEmpty() || tables.contains(table.getKey())) {
        columns.addAll(table.getValue());
      }
    }
    return columns;
  }

  private Map<String, List<String>> schema() {
    try {
      return catalog.columnNames();
    } catch (SpannerException unreachable) {
      // Keywords still complete, and the next statement will report the trouble.
      return Map.of();
    }
  }

  private static List<String> settingNames(boolean toShow) {
    List<String> names = new ArrayList<>(toShow ? SHOWN_STATE : List.of("LOCAL", "TRANSACTION"));
    for (Setting<?> setting : Settings.all()) {
      if (SettingInfo.hasEffect(setting) && (toShow || SettingInfo.when(setting) != When.STARTUP)) {
        names.add(upper(setting.name().replaceAll("(?<=[a-z])(?=[A-Z])", "_")));
      }
    }
    return names;
  }

  private static List<String> choices(String setting) {
    try {
      return SettingInfo.choices(Settings.named(setting));
    } catch (SpannerException unknown) {
      return List.of();
    }
  }

  private static void addFiles(String word, List<Candidate> candidates) {
    String directory =
        word.substring(
            0, Math.max(word.lastIndexOf('/'), word.lastIndexOf(File.separatorChar)) + 1);
    String expanded =
        directory.startsWith("~/")
            ? System.getProperty("user.home") + directory.substring(1)
            : directory;
    File[] files = new File(expanded.isEmpty() ? "." : expanded).listFiles();
    for (File file : files == null ? new File[0] : files) {
      String name = file.getName() + (file.isDirectory() ? "/" : "");
      if ((directory + name).startsWith(word)) {
        candidates.add(
            new Candidate(directory + name, name, null, null, null, null, !file.isDirectory()));
      }
    }
  }

  /** Keywords follow the case that the user began them in. */
  private static List<String> inCaseOf(String word, Collection<String> keywords) {
    boolean lower = !word.isEmpty() && Character.isLowerCase(word.charAt(0));
    return keywords.stream().map(text -> lower ? text.toLowerCase(Locale.ROOT) : text).toList();
  }

  private static List<String> words(String text) {
    return List.of(text.split("\\s+", -1));
  }

  private static String upper(String text) {
    return text.toUpperCase(Locale.ROOT);
  }
}
