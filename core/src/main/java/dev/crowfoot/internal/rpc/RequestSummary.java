package dev.crowfoot.internal.rpc;

import com.google.spanner.v1.CommitRequest;
import com.google.spanner.v1.ExecuteBatchDmlRequest;
import com.google.spanner.v1.ExecuteSqlRequest;
import com.google.spanner.v1.ReadRequest;
import com.google.spanner.v1.TransactionSelector;
import dev.crowfoot.internal.wire.WireReader;
import java.util.StringJoiner;

/** Says in a few words what a request does besides its method. It shows no SQL and no value. */
final class RequestSummary {
  private static final int NONE = 0;

  private RequestSummary() {}

  static String of(Method method, byte[] request) {
    return switch (method) {
      case EXECUTE_SQL, EXECUTE_STREAMING_SQL ->
          describe(request, ExecuteSqlRequest.TRANSACTION_FIELD_NUMBER, NONE, "");
      case STREAMING_READ -> describe(request, ReadRequest.TRANSACTION_FIELD_NUMBER, NONE, "");
      case EXECUTE_BATCH_DML ->
          describe(
              request,
              ExecuteBatchDmlRequest.TRANSACTION_FIELD_NUMBER,
              ExecuteBatchDmlRequest.STATEMENTS_FIELD_NUMBER,
              "statement");
      case COMMIT -> describe(request, NONE, CommitRequest.MUTATIONS_FIELD_NUMBER, "mutation");
      default -> "";
    };
  }

  private static String describe(byte[] request, int selectorField, int itemField, String item) {
    StringJoiner words = new StringJoiner(", ");
    int items = 0;
    WireReader in = new WireReader(request);
    while (in.next()) {
      if (in.field() == itemField) {
        items++;
      } else if (in.field() == selectorField) {
        WireReader selector = in.message();
        if (selector.next() && selector.field() != TransactionSelector.ID_FIELD_NUMBER) {
          boolean begins = selector.field() == TransactionSelector.BEGIN_FIELD_NUMBER;
          words.add(begins ? "begin" : "single use");
        }
      }
    }
    if (items > 0) {
      words.add(items + " " + item + (items == 1 ? "" : "s"));
    }
    return words.toString();
  }
}
