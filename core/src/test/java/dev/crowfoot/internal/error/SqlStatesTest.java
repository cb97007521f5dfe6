package dev.crowfoot.internal.error;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * The service's wordings, which differ from the emulator's. The JDBC tests cover the emulator's.
 */
class SqlStatesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          23505|ALREADY_EXISTS|Row [1] in table pet already exists
          23505|ALREADY_EXISTS|Unique index violation on index by_name at index key [a,1].
          23502|FAILED_PRECONDITION|owner must not be NULL in table pet.
          23503|FAILED_PRECONDITION|Foreign key constraint fk is violated on table toy. Cannot find referenced values in pet(id).
          23503|NOT_FOUND|Parent row for row [9,1] in table paw is missing. Row cannot be written.
          02000|NOT_FOUND|Row [9] in table pet is missing. Row cannot be updated.
          08004|NOT_FOUND|Database not found: projects/p/instances/i/databases/d
          54000|INVALID_ARGUMENT|The transaction contains too many mutations.
          42601|INVALID_ARGUMENT|Syntax error: Unexpected string literal "table not found"
          42P01|INVALID_ARGUMENT|Table not found: overflow
          22000|OUT_OF_RANGE|my function says: database not found
          55000|FAILED_PRECONDITION|A wording that nobody has seen
          """)
  void wordingRefinesTheState(String state, ErrorCode code, String message) {
    assertThat(new SpannerException(code, message).sqlState()).isEqualTo(state);
  }

  @ParameterizedTest
  @EnumSource(names = "UNAVAILABLE", mode = EnumSource.Mode.EXCLUDE)
  void onlyAnUnreachableServerMakesPoolsDropConnections(ErrorCode code) {
    assertThat(new SpannerException(code, "anything").sqlState())
        .hasSize(5)
        .doesNotStartWith("08")
        .isNotEqualTo("0A000");
  }
}
