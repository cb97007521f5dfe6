package dev.crowfoot.bench.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChecksumTest {
  private static final int ROWS = 100;
  private static final int NO_COLUMN = -1;

  @Test
  void acceptsTheRightRows() {
    assertThat(withCellsOfTheNextRow(NO_COLUMN)).isEqualTo(Checksum.expected(0, ROWS));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7})
  void refusesAWrongColumn(int column) {
    long wrong = withCellsOfTheNextRow(column);
    assertThatIllegalStateException()
        .isThrownBy(() -> Checksum.verify("rows", Checksum.expected(0, ROWS), wrong));
  }

  @Test
  void refusesAMissingRow() {
    assertThat(Checksum.expected(0, ROWS - 1)).isNotEqualTo(Checksum.expected(0, ROWS));
  }

  private static long withCellsOfTheNextRow(int column) {
    Checksum sum = new Checksum();
    for (int place = 0; place < ROWS; place++) {
      Item[] from = new Item[8];
      for (int i = 0; i < from.length; i++) {
        from[i] = Item.at(i == column ? place + 1 : place);
      }
      sum.add(
          from[0].id(),
          from[1].name(),
          from[2].email(),
          from[3].score(),
          from[4].active(),
          from[5].price(),
          from[6].day(),
          from[7].updated().toEpochMilli(),
          from[7].updated().getNano());
    }
    return sum.value();
  }
}
