package dev.crowfoot.internal.error;

import dev.crowfoot.ErrorCode;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Maps an error to its SQLSTATE, with PostgreSQL's subclasses where the standard has none.
 *
 * <p>The status code chooses a state, and the message refines it. Spanner's wording is no contract,
 * so a message that is not recognised still gets the state of its code.
 */
public final class SqlStates {
  /** The wording comes first in a message. What follows may quote SQL or data. */
  private static final int SCANNED_LENGTH = 400;

  private SqlStates() {}

  /** Returns the state for a status code and the message that came with it. */
  public static String of(ErrorCode code, String message) {
    return switch (code) {
      case OK -> "00000";
      case CANCELLED, DEADLINE_EXCEEDED -> "57014";
      case ABORTED -> "40001";
      case UNAVAILABLE -> "08006";
      case UNAUTHENTICATED -> "28000";
      case PERMISSION_DENIED -> "42501";
      case RESOURCE_EXHAUSTED -> "53000";
      // Not 0A000, on which HikariCP discards the connection.
      case UNIMPLEMENTED -> "0A500";
      case UNKNOWN, INTERNAL, DATA_LOSS -> "58000";
      case ALREADY_EXISTS -> message.startsWith("Database already exists") ? "42P04" : "23505";
      case INVALID_ARGUMENT -> Wordings.refine(message, "42000");
      case NOT_FOUND -> Wordings.refine(message, "42704");
      case OUT_OF_RANGE -> Wordings.refine(message, "22000");
      case FAILED_PRECONDITION -> Wordings.refine(message, "55000");
    };
  }

  /** The wordings of the service, of the emulator and of this driver. */
  private static final class Wordings {
    private record Rule(String state, Pattern wording) {}

    private static final List<Rule> RULES =
        List.of(
            rule("42601", "syntax error|error parsing spanner ddl"),
            rule("08004", "^(database|instance) not found"),
            rule("23505", "unique (index )?violation|uniqueness violation"),
            rule("23503", "foreign key .*(is violated|constraint violation)"),
            rule("23503", "parent row .*(missing|does not exist)|not found in parent table"),
            rule(
                "23503",
                "integrity constraint violation during delete|keys exist within the child table"),
            rule("23502", "must not be null in table|cannot specify a null value"),
            rule("23502", "does not specify a non-null value|because it has a null value"),
            rule("23514", "check constraint .*is violated"),
            rule("22001", "exceeds the maximum size limit"),
            rule("22012", "division by zero"),
            rule("22003", "overflow|out of range|does not fit"),
            rule("22007", "invalid (date|timestamp)"),
            rule("22018", "bad \\w+ value|invalid input syntax|invalid numeric value"),
            rule("42703", "unrecognized name|column not found|is not present in table"),
            rule(
                "42703",
                "column \\S+ (of relation \\S+ )?does not exist|name \\S+ not found inside"),
            rule("42P01", "table not found|(relation|table) \\S+ does not exist"),
            rule("42883", "function not found|no matching signature"),
            rule("42883", "function .* does not exist|operator does not exist"),
            rule("42P07", "duplicate name in schema"),
            rule("42701", "duplicate column name"),
            rule("54000", "too many mutations|transaction resource limits exceeded"),
            rule("02000", "row .*(not found|is missing)"),
            rule("25006", "read-only"),
            rule("3B001", "no savepoint|savepoint .*does not exist"));

    private static Rule rule(String state, String wording) {
      return new Rule(state, Pattern.compile(wording));
    }

    /** Takes the wording that comes earliest, so that text quoted later cannot mislead. */
    static String refine(String message, String otherwise) {
      String start =
          message.substring(0, Math.min(message.length(), SCANNED_LENGTH)).toLowerCase(Locale.ROOT);
      String state = otherwise;
      int earliest = start.indexOf('\n') < 0 ? start.length() : start.indexOf('\n');
      for (Rule rule : RULES) {
        Matcher found = rule.wording().matcher(start);
        if (found.find() && found.start() < earliest) {
          earliest = found.start();
          state = rule.state();
        }
      }
      return state;
    }
  }
}
