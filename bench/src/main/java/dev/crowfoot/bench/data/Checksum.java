package dev.crowfoot.bench.data;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.temporal.ChronoField;

/**
 * A hash of every cell of some rows, in order, so that a driver that is fast and wrong fails. It is
 * part of what is timed, so of a string it takes only the length and one character, at a place that
 * moves from row to row.
 */
public final class Checksum {
  private final Object[] kept = new Object[5];
  private long hash;
  private int rows;

  /** Returns what a correct reader gets for {@code count} rows from {@code place}. */
  public static long expected(long place, int count) {
    Item[] items = new Item[Math.min(count, Item.COUNT)];
    Checksum sum = new Checksum();
    for (int i = 0; i < count; i++) {
      if (i < items.length) {
        items[i] = Item.at(place + i);
      }
      Item item = items[i % items.length];
      sum.add(
          item.id(),
          item.name(),
          item.email(),
          item.score(),
          item.active(),
          item.price(),
          item.day(),
          item.updated().toEpochMilli(),
          item.updated().get(ChronoField.NANO_OF_SECOND));
    }
    return sum.value();
  }

  /** Fails the run unless a driver's answer is the right one. */
  public static void verify(String what, long expected, long actual) {
    if (actual != expected) {
      throw new IllegalStateException(
          "Wrong " + what + ": expected " + expected + " but got " + actual + ".");
    }
  }

  /** Adds a row. */
  public void add(
      long id,
      String name,
      String email,
      double score,
      boolean active,
      BigDecimal price,
      LocalDate day,
      long updatedMillis,
      int updatedNanos) {
    long row = id;
    row = row * 31 + sample(name);
    row = row * 31 + sample(email);
    row = row * 31 + Double.doubleToRawLongBits(score);
    row = row * 31 + (active ? 1 : 0);
    row = row * 31 + price.hashCode();
    row = row * 31 + day.hashCode();
    row = row * 31 + updatedMillis;
    row = row * 31 + updatedNanos;
    hash = hash * 1_000_003 + row;
    rows++;
  }

  /** Holds on to a row's objects, as a caller would, so that the compiler cannot elide them. */
  public void keep(Object name, Object email, Object price, Object day, Object updated) {
    kept[0] = name;
    kept[1] = email;
    kept[2] = price;
    kept[3] = day;
    kept[4] = updated;
  }

  /** Returns the hash of the rows so far. */
  public long value() {
    return hash + rows;
  }

  private int sample(String text) {
    return text.length() << 16 | text.charAt(rows % text.length());
  }
}
