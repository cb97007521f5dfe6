package dev.crowfoot.internal.admin;

import com.google.spanner.admin.database.v1.OperationProgress;
import com.google.spanner.admin.database.v1.UpdateDatabaseDdlMetadata;
import dev.crowfoot.internal.rpc.Operation;
import dev.crowfoot.internal.wire.WireReader;
import java.util.ArrayList;
import java.util.List;

/** How many statements of a schema change have taken effect, and how far the next one is. */
record DdlProgress(int done, int percent, boolean running) {
  static DdlProgress of(Operation operation, int total) {
    if (operation.isDone() && operation.error() == null) {
      return new DdlProgress(total, 100, false);
    }
    int committed = 0;
    List<Integer> percents = new ArrayList<>();
    WireReader in = operation.metadata();
    while (in.next()) {
      if (in.field() == UpdateDatabaseDdlMetadata.COMMIT_TIMESTAMPS_FIELD_NUMBER) {
        committed++;
      } else if (in.field() == UpdateDatabaseDdlMetadata.PROGRESS_FIELD_NUMBER) {
        percents.add(percent(in.message()));
      }
    }
    int done = Math.min(committed, total);
    return new DdlProgress(
        done, done < percents.size() ? percents.get(done) : 0, !operation.isDone());
  }

  private static int percent(WireReader progress) {
    while (progress.next()) {
      if (progress.field() == OperationProgress.PROGRESS_PERCENT_FIELD_NUMBER) {
        return (int) progress.varint();
      }
    }
    return 0;
  }
}
