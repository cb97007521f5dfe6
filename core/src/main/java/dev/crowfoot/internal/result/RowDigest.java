package dev.crowfoot.internal.result;

import dev.crowfoot.internal.row.RowBlock;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;

/** The count and SHA-256 of a run of rows, however they were cut into messages. */
public final class RowDigest {
  private final MessageDigest digest;
  private long rows;

  /** Starts with no rows. */
  public RowDigest() {
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("Every Java platform has SHA-256.", e);
    }
  }

  /** Appends the rows from {@code from} up to, but not including, {@code to}. */
  public void add(RowBlock block, int from, int to) {
    if (from < to) {
      block.digest(digest, from, to);
      rows += to - from;
    }
  }

  /** Returns the number of rows so far. */
  public long rows() {
    return rows;
  }

  /** Returns whether both have had the same rows. Both can go on afterwards. */
  public boolean matches(RowDigest other) {
    return rows == other.rows && Arrays.equals(hash(), other.hash());
  }

  private byte[] hash() {
    try {
      return ((MessageDigest) digest.clone()).digest();
    } catch (CloneNotSupportedException e) {
      throw new IllegalStateException("This platform's SHA-256 cannot be copied.", e);
    }
  }
}
