package dev.crowfoot.server.internal.net;

import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.server.internal.protocol.FrameDecoder.Frame;
import dev.crowfoot.server.internal.protocol.Request;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One request, from the arrival of its frame to its final reply. */
final class Call {
  final int id;
  final int type;

  /** The memory that is charged to the socket for it. */
  long cost;

  /** Its frame, until that is decoded. */
  @Nullable Frame frame;

  /** What it asks, from then until it is handed to the core. */
  @Nullable Request request;

  /** The statement of an Execute that is not a script. */
  @Nullable ParsedSql sql;

  /** The core's work, while that runs and can be cancelled. */
  @Nullable CompletableFuture<?> work;

  /** Its rows, once there are any. */
  @Nullable ResultSender result;

  /** Bytes of rows that may still be sent. */
  long credit;

  boolean submitted;
  boolean cancelled;
  boolean resultClosed;
  boolean ended;

  Call(Frame frame) {
    this.id = frame.id;
    this.type = frame.type;
    this.cost = frame.cost();
    this.frame = frame;
  }
}
