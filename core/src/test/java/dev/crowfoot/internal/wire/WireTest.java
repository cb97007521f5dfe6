package dev.crowfoot.internal.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ListValue;
import com.google.protobuf.UnknownFieldSet;
import dev.crowfoot.SpannerException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WireTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 125, 126, 16_380, 16_381, 2_097_147, 2_097_148})
  void aNestedLengthGrowsAsProtobufWouldWriteIt(int size) {
    WireWriter out = new WireWriter(0);
    int mark = out.begin(ListValue.VALUES_FIELD_NUMBER);
    out.string(com.google.protobuf.Value.STRING_VALUE_FIELD_NUMBER, "x".repeat(size)).end(mark);

    ListValue.Builder expected = ListValue.newBuilder();
    expected.addValuesBuilder().setStringValue("x".repeat(size));
    assertThat(Arrays.mismatch(out.toByteArray(), expected.build().toByteArray())).isEqualTo(-1);
  }

  @Test
  void bothPartsOfANegativeDurationAreNegative() throws Exception {
    WireReader in =
        new WireReader(new WireWriter().duration(1, Duration.ofMillis(-1500)).toByteArray());
    assertThat(in.next()).isTrue();
    com.google.protobuf.Duration sent = com.google.protobuf.Duration.parseFrom(in.bytes());
    assertThat(sent.getSeconds()).isEqualTo(-1);
    assertThat(sent.getNanos()).isEqualTo(-500_000_000);
    assertThat(in.duration()).hasMillis(-1500);
  }

  @Test
  void passesOverFieldsOfEveryWireType() {
    UnknownFieldSet.Field.Builder field =
        UnknownFieldSet.Field.newBuilder().addVarint(-1).addFixed32(1).addFixed64(2);
    field.addGroup(UnknownFieldSet.newBuilder().addField(2, field.clone().build()).build());
    byte[] unknown =
        UnknownFieldSet.newBuilder().addField(1000, field.build()).build().toByteArray();

    WireReader in = new WireReader(new WireWriter().raw(unknown).varint(2, 7).toByteArray());
    List<Integer> fields = new ArrayList<>();
    while (in.next()) {
      fields.add(in.field());
    }

    assertThat(fields).containsExactly(1000, 1000, 1000, 1000, 2);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "00",
        "08",
        "08ffffffffffffffffffff01",
        "0900",
        "0a0200",
        "0affffffffffffffffff01",
        "0b",
        "0c",
        "0e"
      })
  void malformedBytesAreOurOwnError(String hex) {
    WireReader in = new WireReader(HexFormat.of().parseHex(hex));
    assertThatThrownBy(in::next)
        .isInstanceOf(SpannerException.class)
        .hasMessageContaining("Malformed");
  }
}
