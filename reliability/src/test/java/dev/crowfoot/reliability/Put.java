package dev.crowfoot.reliability;

import dev.crowfoot.Mutation;
import java.util.List;

/** A mutation of one row of integers. */
record Put(boolean insert, String table, List<String> columns, List<Long> values) {
  Mutation mutation() {
    return Mutation.of(
        insert ? Mutation.Kind.INSERT : Mutation.Kind.UPDATE, table, columns, List.of(values));
  }

  static List<Mutation> mutations(List<Put> puts) {
    return puts.stream().map(Put::mutation).toList();
  }
}
