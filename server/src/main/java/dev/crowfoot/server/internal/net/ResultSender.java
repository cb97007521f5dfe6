package dev.crowfoot.server.internal.net;

import dev.crowfoot.AsyncRows;
import dev.crowfoot.Column;
import dev.crowfoot.Result;
import dev.crowfoot.StatementKind;
import dev.crowfoot.Type;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.result.PolledRows;
import dev.crowfoot.internal.result.PolledRows.Step;
import dev.crowfoot.internal.result.RowPublisher;
import dev.crowfoot.internal.sql.ClientStatement;
import dev.crowfoot.server.internal.protocol.FrameWriter;
import dev.crowfoot.server.internal.protocol.Frames;
import dev.crowfoot.server.internal.protocol.Replies;
import dev.crowfoot.server.internal.protocol.ValueWriter;
import java.util.List;

/**
 * Sends one result while it has credit and the socket has room. Rows that it does not take stay
 * with the core, whose flow control then slows that one stream.
 */
final class ResultSender implements Runnable {
  private static final int FRAME_BYTES = 64 << 10;

  /** The work of one turn, after which the event loop's other sockets get theirs. */
  private static final int FRAMES_PER_TURN = 4;

  private static final int DROPPED_ROWS_PER_TURN = 16 << 10;

  private final Dispatcher owner;
  private final Outbox outbox;
  private final Call call;
  private final Result<AsyncRows> result;

  /** This result, and those of a script's later statements. */
  private final List<Result<AsyncRows>> results;

  private final AsyncRows rows;
  private final PolledRows cursor;
  private final boolean discardRows;
  private final Type[] types;
  private boolean turnQueued;
  private boolean finished;

  ResultSender(Dispatcher owner, Call call, List<Result<AsyncRows>> results, boolean discardRows) {
    this.owner = owner;
    this.outbox = owner.outbox;
    this.call = call;
    this.results = results;
    this.result = results.get(0);
    this.rows = result.rows().orElseThrow();
    this.cursor = ((RowPublisher) rows).poll(this);
    this.discardRows = discardRows;
    List<Column> columns = rows.columns();
    types = new Type[columns.size()];
    for (int i = 0; i < types.length; i++) {
      types[i] = columns.get(i).type();
    }
  }

  void start() {
    if (call.cancelled) {
      cancel();
    } else if (call.resultClosed) {
      close();
    } else {
      if (!discardRows) {
        Replies.columns(outbox.writer(), call.id, rows.columns());
      }
      run();
    }
  }

  boolean isStarved() {
    return !discardRows && call.credit <= 0;
  }

  /** Queues a turn, for when there is new credit or room. */
  void wake() {
    if (!turnQueued) {
      turnQueued = true;
      owner.loop.execute(
          () -> {
            turnQueued = false;
            run();
          });
    }
  }

  void cancel() {
    if (isStillRunning()) {
      rows.cancel();
      owner.calls.fail(call, OpenCalls.cancelledError());
    } else {
      // Too late: an error would tell the client that a write had not happened.
      close();
    }
  }

  /** A script, or any other statement, has had its whole effect by the time that it has rows. */
  private boolean isStillRunning() {
    if (call.sql == null) {
      return false;
    }
    ClientStatement client = call.sql.client();
    return result.kind() == StatementKind.QUERY
        || client instanceof ClientStatement.RunPartition
        || client instanceof ClientStatement.RunPartitionedQuery;
  }

  void close() {
    rows.close();
    for (int i = finished ? 1 : 0; i < results.size(); i++) {
      owner.done(call, results.get(i), i == results.size() - 1);
    }
  }

  /** Ends a result that a Reset has closed. */
  void failAsClosed() {
    rows.close();
    String effect = isStillRunning() ? "" : " Its statement had already taken effect.";
    owner.calls.fail(call, Errors.precondition("The result was closed by a reset." + effect));
  }

  @Override
  public void run() {
    if (call.ended || finished) {
      return;
    }
    Step step;
    try {
      step = discardRows ? dropRows() : sendRows();
    } catch (RuntimeException | OutOfMemoryError e) {
      rows.close();
      owner.calls.fail(call, e);
      return;
    }
    if (step == Step.END) {
      finish();
    } else if (isStarved()) {
      outbox.flushSoon();
      owner.advance();
    } else {
      outbox.flushLater();
      if (step == Step.ROW && (discardRows || outbox.hasRoom())) {
        wake();
      }
    }
  }

  private void finish() {
    finished = true;
    owner.done(call, result, results.size() == 1);
    if (results.size() > 1) {
      // In a turn of its own, which keeps the stack flat however many statements there are.
      owner.loop.execute(
          () -> {
            if (!call.ended) {
              owner.send(call, results.subList(1, results.size()), discardRows);
            }
          });
    }
  }

  private Step dropRows() {
    Step step = Step.ROW;
    for (int i = 0; i < DROPPED_ROWS_PER_TURN && step == Step.ROW; i++) {
      step = cursor.next();
    }
    return step;
  }

  private Step sendRows() {
    Step step = Step.ROW;
    for (int i = 0; i < FRAMES_PER_TURN && step == Step.ROW; i++) {
      if (call.ended || call.credit <= 0 || !outbox.hasRoom()) {
        break;
      }
      step = cursor.next();
      if (step == Step.ROW) {
        step = sendFrame();
        outbox.flushIfFull();
      }
    }
    return step;
  }

  /** Writes the current row and those after it. A failure leaves the whole rows before it. */
  private Step sendFrame() {
    FrameWriter out = outbox.writer();
    int frameStart = out.size();
    int countAt = out.begin(Frames.ROWS, call.id).size();
    out.i32(0);
    long full = countAt + Math.min(FRAME_BYTES, call.credit);
    int count = 0;
    int wholeRowsEnd = frameStart;
    try {
      Step step = Step.ROW;
      do {
        ValueWriter.row(out, types, cursor);
        count++;
        wholeRowsEnd = out.size();
      } while (wholeRowsEnd < full && (step = cursor.next()) == Step.ROW);
      return step;
    } finally {
      out.truncate(wholeRowsEnd);
      if (count > 0) {
        out.setInt(countAt, count);
        call.credit -= out.end();
      }
    }
  }
}
