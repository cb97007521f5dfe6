package dev.crowfoot.fuzz;

import static dev.crowfoot.fuzz.ParserFuzz.orNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.code_intelligence.jazzer.junit.FuzzTest;
import com.google.protobuf.Value;
import com.google.spanner.v1.PartialResultSet;
import dev.crowfoot.Column;
import dev.crowfoot.Row;
import dev.crowfoot.SpannerException;
import dev.crowfoot.Type;
import dev.crowfoot.internal.row.BlockRow;
import dev.crowfoot.internal.row.ResultMessage;
import dev.crowfoot.internal.row.RowAssembler;
import dev.crowfoot.internal.row.RowBlock;
import dev.crowfoot.internal.row.RowType;
import dev.crowfoot.internal.sql.PlanRows;
import dev.crowfoot.internal.wire.WireWriter;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;

/** Whatever bytes a server sends, only {@link SpannerException} may come out of the row decoder. */
@Timeout(10)
class RowFuzz {
  private static final byte SEPARATOR = (byte) 0xFE;

  private static final List<BiFunction<BlockRow, Integer, Object>> GETTERS =
      List.of(
          Row::get,
          Row::isNull,
          Row::getBoolean,
          Row::getLong,
          Row::getFloat,
          Row::getDouble,
          Row::getString,
          Row::getBigDecimal,
          Row::getBytes,
          Row::getDate,
          Row::getInstant,
          BlockRow::epochDay,
          BlockRow::epochSecond,
          BlockRow::nano,
          BlockRow::isText);

  private static final RowType NESTED =
      RowType.of(
          List.of(
              new Column(
                  "a",
                  Type.array(
                      Type.struct(
                          List.of(
                              new Column("b", Type.array(Type.STRING)),
                              new Column("c", Type.FLOAT32)))))));

  private static final RowType SCALARS =
      RowType.of(
          Stream.of(
                  Type.BOOL,
                  Type.INT64,
                  Type.FLOAT32,
                  Type.FLOAT64,
                  Type.NUMERIC,
                  Type.PG_NUMERIC,
                  Type.STRING,
                  Type.BYTES,
                  Type.DATE,
                  Type.TIMESTAMP,
                  Type.JSON,
                  Type.UUID,
                  Type.INTERVAL,
                  Type.proto("a.B"),
                  Type.protoEnum("a.C"),
                  Type.UNKNOWN)
              .map(type -> new Column("", type))
              .toList());

  /** The input is a stream of messages, with a separator between them. */
  @FuzzTest
  void messages(byte[] input) throws NoSuchAlgorithmException {
    List<byte[]> messages = new ArrayList<>();
    int start = 0;
    for (int i = 0; i <= input.length; i++) {
      if (i == input.length || input[i] == SEPARATOR) {
        messages.add(Arrays.copyOfRange(input, start, i));
        start = i + 1;
      }
    }
    decode(NESTED, () -> messages.stream().map(ResultMessage::partial).iterator());
    decode(
        NESTED,
        () -> Stream.of(input).map(all -> ResultMessage.whole(all, 0, all.length)).iterator());
  }

  /** The input is the text of a cell, in a column of each type. */
  @FuzzTest
  void cells(byte[] input) throws NoSuchAlgorithmException {
    byte[] value = new WireWriter().bytes(Value.STRING_VALUE_FIELD_NUMBER, input).toByteArray();
    WireWriter message = new WireWriter();
    SCALARS.columns().forEach(column -> message.bytes(PartialResultSet.VALUES_FIELD_NUMBER, value));
    assertTrue(decode(SCALARS, List.of(ResultMessage.partial(message.toByteArray()))));
  }

  /** Reads every cell in every way. Returns whether the stream as a whole was well formed. */
  private static boolean decode(RowType unlessSent, Iterable<ResultMessage> messages)
      throws NoSuchAlgorithmException {
    Queue<RowBlock> blocks = new ArrayDeque<>();
    boolean wellFormed = true;
    try {
      RowAssembler assembler = null;
      for (ResultMessage message : messages) {
        if (assembler == null) {
          assembler = new RowAssembler(message.rowType() == null ? unlessSent : message.rowType());
        }
        message.undeclaredParameters();
        if (message.stats() != null) {
          orNull(() -> PlanRows.rows(message.stats(), true));
        }
        assembler.add(message, blocks);
      }
      assembler.finish();
    } catch (SpannerException e) {
      wellFormed = false;
    }
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    for (RowBlock block : blocks) {
      assertTrue(block.rows() > 0);
      orNull(
          () -> {
            block.digest(digest, 0, block.rows());
            return digest;
          });
      for (int i = 0; i < block.rows(); i++) {
        readAll((BlockRow) block.row(i));
      }
    }
    return wellFormed;
  }

  private static void readAll(BlockRow row) {
    for (int column = 0; column < row.columns().size(); column++) {
      for (BiFunction<BlockRow, Integer, Object> getter : GETTERS) {
        try {
          getter.apply(row, column);
        } catch (SpannerException expected) {
          // Most getters do not suit most columns.
        }
      }
    }
  }
}
