package dev.crowfoot.testkit;

import com.google.protobuf.ByteString;
import com.google.protobuf.Value;
import com.google.spanner.v1.PartialResultSet;
import com.google.spanner.v1.ResultSetStats;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The messages of one streamed result, from its start or from a resume token. */
final class ResultCutter implements Iterator<PartialResultSet> {
  /** What a resume token holds: the first call's number, and a place in its result. */
  record Position(int origin, long index, int point) {
    private static final int BYTES = 16;

    static @Nullable Position parse(ByteString token) {
      if (token.size() != BYTES) {
        return null;
      }
      ByteBuffer bytes = token.asReadOnlyByteBuffer();
      return new Position(bytes.getInt(), bytes.getLong(), bytes.getInt());
    }

    ByteString token() {
      return ByteString.copyFrom(
          ByteBuffer.allocate(BYTES).putInt(origin).putLong(index).putInt(point).array());
    }
  }

  private final Result result;
  private final Cuts cuts;
  private final SplittableRandom random;
  private final int origin;
  private long index;
  private int point;
  private long cachedRow = -1;
  private List<Value> cachedValues = List.of();
  private boolean finished;

  ResultCutter(Result result, Cuts cuts, Position start, int callNumber) {
    this.result = result;
    this.cuts = cuts;
    this.random = new SplittableRandom(cuts.seed() * 1_000_003 + callNumber);
    this.origin = start.origin();
    this.index = start.index();
    this.point = start.point();
  }

  /** Returns the number of values that have been sent whole. */
  long index() {
    return index;
  }

  /** Returns how far into the next value the stream is. */
  int point() {
    return point;
  }

  long size() {
    return result.rowCount() * width();
  }

  int width() {
    return result.width();
  }

  SplittableRandom random() {
    return random;
  }

  Value value(long at) {
    if (at / width() != cachedRow) {
      cachedRow = at / width();
      cachedValues = result.rows().apply(cachedRow);
    }
    return cachedValues.get((int) (at % width()));
  }

  @Override
  public boolean hasNext() {
    return !finished;
  }

  @Override
  public PartialResultSet next() {
    if (finished) {
      throw new NoSuchElementException();
    }
    Cuts.Cut cut = cuts.next(this);
    PartialResultSet.Builder message = PartialResultSet.newBuilder();
    for (; index < cut.values(); index++) {
      message.addValues(Chunks.after(value(index), point));
      point = 0;
    }
    finished = index == size();
    if (!finished && cut.point() != Cuts.Cut.BETWEEN_VALUES) {
      message.addValues(Chunks.before(Chunks.after(value(index), point), cut.point() - point));
      message.setChunkedValue(true);
      point = cut.point();
    }
    ResultSetStats stats = result.stats();
    if (finished && stats != null) {
      // With a token here, a resumed stream would report its row count twice.
      message.setStats(stats);
    } else if (cut.token()) {
      message.setResumeToken(new Position(origin, index, point).token());
    }
    return message.setLast(finished && cuts.marksLast()).build();
  }
}
