package dev.crowfoot.internal.value;

import static dev.crowfoot.ErrorCode.INVALID_ARGUMENT;
import static dev.crowfoot.ErrorCode.OUT_OF_RANGE;
import static dev.crowfoot.internal.value.Refusals.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.TextFormat;
import com.google.spanner.v1.ReadRequest;
import dev.crowfoot.Key;
import dev.crowfoot.KeySet;
import dev.crowfoot.Mutation;
import dev.crowfoot.Read;
import dev.crowfoot.Value;
import dev.crowfoot.internal.wire.WireWriter;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class MutationsTest {
  @Test
  void aBuiltRowEqualsTheSameRowGivenAsLists() throws Exception {
    Mutation built =
        Mutation.insertOrUpdate("t")
            .set("id", 1)
            .set("seen", Value.COMMIT_TIMESTAMP)
            .set("name", null)
            .build();
    assertThat(com.google.spanner.v1.Mutation.parseFrom(Mutations.encode(built)))
        .isEqualTo(
            TextFormat.parse(
                """
            insert_or_update { table: 't' columns: ['id', 'seen', 'name'] values { values: [
              { string_value: '1' }, { string_value: 'spanner.commit_timestamp()' }, { null_value: NULL_VALUE }] } }
            """,
                com.google.spanner.v1.Mutation.class));
    assertThat(built)
        .isEqualTo(
            Mutation.of(
                Mutation.Kind.INSERT_OR_UPDATE,
                "t",
                List.of("id", "seen", "name"),
                List.of(Arrays.asList(1L, Value.COMMIT_TIMESTAMP, null))));
  }

  @Test
  void eachKindHasItsField() throws Exception {
    List<Mutation> mutations =
        List.of(
            Mutation.insert("t").build(),
            Mutation.update("t").build(),
            Mutation.insertOrUpdate("t").build(),
            Mutation.replace("t").build(),
            Mutation.delete("t", KeySet.all()));
    for (Mutation mutation : mutations) {
      assertThat(mutation)
          .hasToString(
              com.google.spanner.v1.Mutation.parseFrom(Mutations.encode(mutation))
                      .getOperationCase()
                  + " t");
    }
    assertThat(mutations).doesNotHaveDuplicates();
  }

  @Test
  void aBuilderSurvivesAValueThatItRefuses() {
    Mutation.Builder builder = Mutation.insert("t").set("id", 1);
    assertRefused(OUT_OF_RANGE, () -> builder.set("days", List.of(LocalDate.EPOCH, LocalDate.MAX)))
        .hasMessageContaining("Column days");
    assertThat(builder.set("name", "a").build())
        .isEqualTo(Mutation.insert("t").set("id", 1).set("name", "a").build());
  }

  @Test
  void errorsNameThePlaceAndNotTheValue() {
    assertRefused(INVALID_ARGUMENT, () -> insert(List.of(List.of(1), List.of("secret", 2))))
        .hasMessageContaining("Row 2 has 2 values for 1 columns");
    assertRefused(INVALID_ARGUMENT, () -> insert(List.of(List.of("secret\uDC00"))))
        .hasMessageContaining("Row 1, column id");
    assertRefused(INVALID_ARGUMENT, () -> Key.of("secret", Value.COMMIT_TIMESTAMP))
        .hasMessageContaining("Key part 2");
    assertRefused(INVALID_ARGUMENT, () -> Read.of("t", KeySet.all()));
    assertRefused(INVALID_ARGUMENT, () -> Read.of("t", KeySet.all(), "id").limit(-1));
    KeySet keys = KeySet.of(Key.of("secret"));
    assertThat(
            List.of(
                Key.of("secret"),
                keys,
                Read.of("t", keys, "id"),
                Mutation.delete("t", keys),
                insert(List.of(List.of("secret")))))
        .hasToString("[Key(1 part), KeySet, READ t, DELETE t, INSERT t]");
  }

  @Test
  void theKeyMutationIsAnyButAnInsertOrElseTheLargestInsert() {
    Mutation small = insert(List.of(List.of(1)));
    Mutation large = insert(List.of(List.of(2), List.of(3)));
    Mutation delete = Mutation.delete("t", KeySet.all());
    assertThat(Mutations.key(List.of(small, large, small))).isEqualTo(Mutations.encode(large));
    assertThat(Mutations.key(List.of(small, large, delete))).isEqualTo(Mutations.encode(delete));
  }

  @Test
  void aReadCarriesItsKeysIndexAndLimit() throws Exception {
    KeySet keys =
        KeySet.union(
            List.of(
                KeySet.of(Key.of(1, true), Key.of((Object[]) null)),
                KeySet.range(Key.of(), true, Key.of("z"), false),
                KeySet.range(Key.of("a"), false, Key.of(), true),
                KeySet.all()));
    WireWriter out = new WireWriter();
    Reads.writeTo(out, Read.of("t", keys, "a", "b").index("i").limit(3).mayFail());
    assertThat(ReadRequest.parseFrom(out.toByteArray()))
        .isEqualTo(
            TextFormat.parse(
                """
            table: 't' index: 'i' columns: ['a', 'b'] limit: 3
            key_set {
              keys { values: [{ string_value: '1' }, { bool_value: true }] }
              keys { values { null_value: NULL_VALUE } }
              ranges { start_closed {} end_open { values { string_value: 'z' } } }
              ranges { start_open { values { string_value: 'a' } } end_closed {} }
              all: true }
            """,
                ReadRequest.class));
  }

  private static Mutation insert(List<List<?>> rows) {
    return Mutation.of(Mutation.Kind.INSERT, "t", List.of("id"), rows);
  }
}
