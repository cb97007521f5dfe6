package dev.crowfoot.server.internal.protocol;

/** The frame types, flags and limits of the protocol. */
public final class Frames {
  public static final int VERSION = 1;
  public static final int HEADER_BYTES = 9;

  /** Above Spanner's own 100 MiB for a commit. */
  public static final int MAX_PAYLOAD_BYTES = 128 << 20;

  /** Small, because it is read before the token has been checked. */
  public static final int MAX_STARTUP_BYTES = 1 << 20;

  /** Requests that have not ended, open results included. */
  public static final int MAX_OPEN_REQUESTS = 4096;

  public static final int STARTUP = 0x01;
  public static final int EXECUTE = 0x02;
  public static final int DESCRIBE = 0x03;
  public static final int EXECUTE_BATCH = 0x04;
  public static final int BEGIN = 0x05;
  public static final int COMMIT = 0x06;
  public static final int ROLLBACK = 0x07;
  public static final int MUTATE = 0x08;
  public static final int RESET = 0x09;
  public static final int PING = 0x0A;
  public static final int CLOSE = 0x0B;
  public static final int CANCEL = 0x10;
  public static final int CLOSE_RESULT = 0x11;
  public static final int CREDIT = 0x12;

  public static final int STATUS = 0x80;
  public static final int READY = 0x81;
  public static final int COLUMNS = 0x82;
  public static final int ROWS = 0x83;
  public static final int DONE = 0x84;
  public static final int BATCH_RESULT = 0x85;
  public static final int COMMIT_RESULT = 0x86;
  public static final int DESCRIPTION = 0x87;
  public static final int PART_DONE = 0x88;

  public static final int MAY_FAIL = 0x01;
  public static final int DISCARD_ROWS = 0x02;
  public static final int SCRIPT = 0x04;

  public static final int FATAL = 0x01;
  public static final int COMMIT_UNKNOWN = 0x02;
  public static final int RESULT_CHANGED = 0x04;

  private Frames() {}
}
