package dev.crowfoot.testkit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;

/** How streamed results are cut into messages, and which messages get a resume token. Immutable. */
public final class Cuts {
  private static final int MESSAGE_BYTES = 64 << 10;

  /**
   * A message ends after {@code values} whole values, and before this point of the next, if any.
   */
  record Cut(long values, int point, boolean token) {
    static final int BETWEEN_VALUES = -1;
  }

  /** Chooses the end of the message that starts at a stream's position. */
  private interface Chooser {
    Cut next(ResultCutter stream);
  }

  private final Chooser chooser;
  private final List<Cut> fixed;
  private final long seed;
  private final boolean tokens;
  private final boolean marksLast;

  private Cuts(Chooser chooser, List<Cut> fixed, long seed, boolean tokens, boolean marksLast) {
    this.chooser = chooser;
    this.fixed = fixed;
    this.seed = seed;
    this.tokens = tokens;
    this.marksLast = marksLast;
  }

  /**
   * The default: whole values up to about 64 KiB a message, with a token on all but the final one.
   */
  public static Cuts standard() {
    return of(
        stream -> {
          long end = stream.index();
          for (long bytes = 0; end < stream.size() && bytes < MESSAGE_BYTES; end++) {
            bytes += stream.value(end).getSerializedSize() + 2;
          }
          return new Cut(end, Cut.BETWEEN_VALUES, end < stream.size());
        },
        0);
  }

  /** So many rows to a message, each with a token. */
  public static Cuts rows(int count) {
    requirePositive(count);
    return of(
        stream -> new Cut(stream.index() + (long) count * stream.width(), Cut.BETWEEN_VALUES, true),
        0);
  }

  /** So many values to a message, each with a token, which may thus fall inside a row. */
  public static Cuts values(int count) {
    requirePositive(count);
    return of(stream -> new Cut(stream.index() + count, Cut.BETWEEN_VALUES, true), 0);
  }

  /**
   * Cuts anywhere, inside strings and arrays too, with empty messages and with tokens on about
   * half. Each call is cut differently, so a resumed or replayed query never looks as it did
   * before.
   */
  public static Cuts random(long seed) {
    return of(Cuts::randomCut, seed);
  }

  /**
   * Also ends a message after {@code values} whole values of the result and, unless it is 0, {@code
   * characters} of the next one.
   */
  public Cuts at(long values, int characters, boolean token) {
    List<Cut> cuts = new ArrayList<>(fixed);
    cuts.add(new Cut(values, characters == 0 ? Cut.BETWEEN_VALUES : characters, token));
    cuts.sort(Comparator.comparingLong(Cut::values).thenComparingInt(Cut::point));
    return new Cuts(chooser, List.copyOf(cuts), seed, tokens, marksLast);
  }

  /** Sends no resume tokens. */
  public Cuts withoutTokens() {
    return new Cuts(chooser, fixed, seed, false, marksLast);
  }

  /** Leaves {@code last} unset on the final message, so that only the call's status ends it. */
  public Cuts withoutLast() {
    return new Cuts(chooser, fixed, seed, tokens, false);
  }

  long seed() {
    return seed;
  }

  boolean marksLast() {
    return marksLast;
  }

  Cut next(ResultCutter stream) {
    Cut cut = chooser.next(stream);
    for (Cut wanted : fixed) {
      boolean ahead =
          wanted.values() > stream.index()
              || (wanted.values() == stream.index() && wanted.point() > stream.point());
      if (ahead && wanted.values() <= cut.values()) {
        cut = wanted;
        break;
      }
    }
    return new Cut(Math.min(cut.values(), stream.size()), cut.point(), tokens && cut.token());
  }

  private static Cut randomCut(ResultCutter stream) {
    SplittableRandom random = stream.random();
    long end = stream.index() + random.nextLong(Math.max(4, stream.size() / 3));
    int point = Cut.BETWEEN_VALUES;
    if (end < stream.size() && Chunks.canCut(stream.value(end)) && random.nextBoolean()) {
      point =
          random.nextInt(
              end == stream.index() ? stream.point() : 0, Chunks.points(stream.value(end)));
    }
    return new Cut(end, point, random.nextBoolean());
  }

  private static Cuts of(Chooser chooser, long seed) {
    return new Cuts(chooser, List.of(), seed, true, true);
  }

  private static void requirePositive(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("The count must be at least 1, not " + count + ".");
    }
  }
}
