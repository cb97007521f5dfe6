package dev.crowfoot.internal.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.crowfoot.Connection;
import dev.crowfoot.Database;
import dev.crowfoot.Rows;
import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.testkit.Answer;
import dev.crowfoot.testkit.TestDatabase;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

/** What the tests of calls, sessions and schema changes share. */
public final class Fixtures {
  public static final String QUERY = "SELECT id FROM pet";
  public static final String UPDATE = "UPDATE pet SET age = age + 1 WHERE true";

  private Fixtures() {}

  /** Scripts {@link #QUERY}, with the one row 7, and {@link #UPDATE}. */
  public static TestDatabase withPets(TestDatabase db) {
    return db.answer(QUERY, Answer.rows("id INT64").row(7)).answer(UPDATE, Answer.count(1));
  }

  /** Runs {@link #QUERY} to its end, and checks its row. */
  public static void readPet(Connection connection) {
    try (Rows rows = connection.query(QUERY)) {
      assertThat(rows.next()).isTrue();
      assertThat(rows.getLong("id")).isEqualTo(7);
      assertThat(rows.next()).isFalse();
    }
  }

  /** Opens a database for one {@link #QUERY}. */
  public static void readPet(String url) {
    try (Database database = Database.open(url);
        Connection connection = database.connect()) {
      readPet(connection);
    }
  }

  /** Returns the error that {@code work}, or the future that it joins, must fail with. */
  public static SpannerException failureOf(ThrowingCallable work) {
    Throwable thrown = catchThrowable(work);
    assertThat(thrown).as("the failure").isNotNull();
    assertThat(Errors.unwrap(thrown)).isInstanceOf(SpannerException.class);
    return Errors.from(thrown);
  }

  /** Returns all that a log would show of an error. */
  static String printed(Throwable error) {
    StringWriter text = new StringWriter();
    error.printStackTrace(new PrintWriter(text));
    return text.toString();
  }
}
