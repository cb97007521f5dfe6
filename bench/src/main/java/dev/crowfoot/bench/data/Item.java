package dev.crowfoot.bench.data;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;

/** One row of the benchmark's table. The Go worker makes the same rows, in item.go. */
public record Item(
    long id,
    String name,
    String email,
    double score,
    boolean active,
    BigDecimal price,
    LocalDate day,
    Instant updated) {

  /** The number of distinct rows. A longer scan goes round them again. */
  public static final int COUNT = 10_000;

  private static final long FIRST_ID = 1_000_000;

  /** Returns the row at a place in a scan. */
  public static Item at(long place) {
    int index = (int) (place % COUNT);
    return new Item(
        FIRST_ID + index,
        "Customer no. ".concat(Long.toString(100_000_000 + index * 7_919L)),
        Long.toString(1_000_000_000 + index * 104_729L).concat("@example.com"),
        index * 0.25,
        index % 3 == 0,
        BigDecimal.valueOf(index * 370L + 10_001, 2),
        LocalDate.ofEpochDay(15_000 + index % 4_000),
        Instant.ofEpochSecond(1_600_000_000 + index * 9_973L, index * 97_000L + 1_000));
  }

  /** Returns the place of the row with this id. */
  public static int placeOf(long id) {
    return Math.toIntExact(id - FIRST_ID);
  }

  /** Returns the id of the row at a place. */
  public static long idAt(long place) {
    return FIRST_ID + place % COUNT;
  }
}
