package dev.crowfoot.internal.transaction;

import dev.crowfoot.Mutation;
import dev.crowfoot.internal.value.Mutations;
import dev.crowfoot.internal.wire.WireWriter;
import java.util.ArrayList;
import java.util.List;

/** The mutations that wait for a commit, in order. */
final class MutationBuffer {
  private static final int FRAMING_BYTES = 6;

  private final List<Mutation> mutations = new ArrayList<>();
  private long bytes;

  /** Adds all of them or, past the limit, none. */
  MutationBuffer add(List<Mutation> more) {
    long total = bytes + sizeOf(more);
    Limits.checkBuffer(total, "The mutations of one commit");
    mutations.addAll(more);
    bytes = total;
    return this;
  }

  int count() {
    return mutations.size();
  }

  int bytes() {
    return (int) bytes;
  }

  void truncate(int count) {
    List<Mutation> dropped = mutations.subList(count, mutations.size());
    bytes -= sizeOf(dropped);
    dropped.clear();
  }

  byte[] key() {
    return Mutations.key(mutations);
  }

  void writeTo(WireWriter out, int field) {
    for (Mutation mutation : mutations) {
      out.bytes(field, Mutations.encode(mutation));
    }
  }

  private static long sizeOf(List<Mutation> mutations) {
    long size = 0;
    for (Mutation mutation : mutations) {
      size += Mutations.encode(mutation).length + FRAMING_BYTES;
    }
    return size;
  }
}
