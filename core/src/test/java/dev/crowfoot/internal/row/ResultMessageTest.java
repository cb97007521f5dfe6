package dev.crowfoot.internal.row;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import com.google.protobuf.ListValue;
import com.google.spanner.v1.MultiplexedSessionPrecommitToken;
import com.google.spanner.v1.PartialResultSet;
import com.google.spanner.v1.ResultSet;
import com.google.spanner.v1.ResultSetStats;
import com.google.spanner.v1.StructType;
import dev.crowfoot.Column;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Type;
import dev.crowfoot.internal.value.Samples;
import dev.crowfoot.internal.wire.WireWriter;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResultMessageTest {
  private static final List<Column> COLUMNS = List.of(new Column("id", Type.INT64));

  @Test
  void readsEveryField() {
    MultiplexedSessionPrecommitToken token =
        MultiplexedSessionPrecommitToken.newBuilder().setSeqNum(4).build();
    List<Column> parameters = List.of(new Column("p1", Type.DATE));
    PartialResultSet.Builder sent =
        Results.start(COLUMNS)
            .addValues(Results.text("1"))
            .setResumeToken(ByteString.copyFromUtf8("here"))
            .setPrecommitToken(token)
            .setLast(true)
            .setStats(ResultSetStats.newBuilder().setRowCountExact(0));
    sent.getMetadataBuilder()
        .setUndeclaredParameters(Samples.encode(parameters))
        .getTransactionBuilder()
        .setId(ByteString.copyFromUtf8("tx"))
        .getReadTimestampBuilder()
        .setSeconds(5)
        .setNanos(6);
    byte[] bytes = sent.build().toByteArray();

    ResultMessage message = ResultMessage.partial(bytes);

    assertThat(message.size()).isEqualTo(bytes.length);
    assertThat(message.rowType()).isEqualTo(RowType.of(COLUMNS));
    assertThat(message.undeclaredParameters()).isEqualTo(parameters);
    assertThat(message.resumeToken()).asString(UTF_8).isEqualTo("here");
    assertThat(message.transactionId()).asString(UTF_8).isEqualTo("tx");
    assertThat(message.readTimestamp()).isEqualTo(Instant.ofEpochSecond(5, 6));
    assertThat(message.precommitToken()).isEqualTo(token.toByteArray());
    assertThat(message.stats()).isEqualTo(sent.getStats().toByteArray());
    assertThat(message.rowCountExact()).isZero();
    assertThat(message.rowCountLowerBound()).isEqualTo(-1);
    assertThat(message.last()).isTrue();
  }

  @Test
  void anEmptyMessageHasNothing() {
    ResultMessage message = ResultMessage.partial(new byte[0]);
    assertThat(
            Arrays.<Object>asList(
                message.rowType(),
                message.resumeToken(),
                message.transactionId(),
                message.precommitToken(),
                message.stats()))
        .containsOnlyNulls();
    assertThat(message.rowCountExact()).isEqualTo(-1);
    assertThat(message.last()).isFalse();
  }

  @Test
  void aPrecommitTokenWithNoContentIsStillPresent() {
    byte[] bytes =
        ResultSet.newBuilder()
            .setPrecommitToken(MultiplexedSessionPrecommitToken.getDefaultInstance())
            .setStats(ResultSetStats.newBuilder().setRowCountLowerBound(7))
            .build()
            .toByteArray();
    ResultMessage message = ResultMessage.whole(bytes, 0, bytes.length);
    assertThat(message.precommitToken()).isEmpty();
    assertThat(message.rowCountLowerBound()).isEqualTo(7);
  }

  @Test
  void metadataIsParsedOnceWhateverTransactionItNames() {
    assertThat(rowTypeIn("first")).isSameAs(rowTypeIn("second"));
  }

  @Test
  void theCacheNeverConfusesRowTypes() {
    for (int i = 0; i < 2000; i++) {
      List<Column> columns = List.of(new Column("c" + i, Type.INT64));
      assertThat(
              ResultMessage.partial(Results.start(columns).build().toByteArray())
                  .rowType()
                  .columns())
          .isEqualTo(columns);
    }
  }

  @Test
  void unknownTypesAndAnnotationsPass() {
    PartialResultSet.Builder sent =
        Results.start(
            List.of(new Column("", Type.array(Type.UNKNOWN)), new Column("", Type.INT64)));
    sent.getMetadataBuilder()
        .getRowTypeBuilder()
        .getFieldsBuilder(1)
        .getTypeBuilder()
        .setTypeAnnotationValue(77);
    assertThat(ResultMessage.partial(sent.build().toByteArray()).rowType().columns())
        .extracting(Column::type)
        .containsExactly(Type.array(Type.UNKNOWN), Type.INT64);
  }

  @Test
  void theNestingOfTypesIsBounded() {
    byte[] type = new byte[0];
    for (int i = 0; i < 5000; i++) {
      type =
          new WireWriter()
              .bytes(com.google.spanner.v1.Type.ARRAY_ELEMENT_TYPE_FIELD_NUMBER, type)
              .toByteArray();
    }
    byte[] field = new WireWriter().bytes(StructType.Field.TYPE_FIELD_NUMBER, type).toByteArray();
    byte[] rowType = new WireWriter().bytes(StructType.FIELDS_FIELD_NUMBER, field).toByteArray();
    assertThatThrownBy(() -> RowType.read(rowType, 0, rowType.length))
        .isInstanceOf(SpannerException.class)
        .hasMessageContaining("nested more than 100");
  }

  @Test
  void aUnaryRowMustHaveEveryColumn() {
    byte[] bytes =
        ResultSet.newBuilder()
            .setMetadata(Results.start(COLUMNS).getMetadata())
            .addRows(ListValue.getDefaultInstance())
            .build()
            .toByteArray();
    assertThatThrownBy(() -> ResultMessage.whole(bytes, 0, bytes.length))
        .hasMessageContaining("does not have 1 columns");
  }

  private static RowType rowTypeIn(String transaction) {
    PartialResultSet.Builder sent = Results.start(COLUMNS);
    sent.getMetadataBuilder().getTransactionBuilder().setId(ByteString.copyFromUtf8(transaction));
    return ResultMessage.partial(sent.build().toByteArray()).rowType();
  }
}
