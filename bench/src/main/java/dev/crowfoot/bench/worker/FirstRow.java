package dev.crowfoot.bench.worker;

import dev.crowfoot.bench.data.Checksum;
import dev.crowfoot.bench.data.Item;
import dev.crowfoot.bench.data.Sql;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.SQLException;

/** A whole program that connects, reads one row and ends. */
public final class FirstRow {
  private FirstRow() {}

  /** Takes the driver's name and the server's port. */
  public static void main(String[] arguments) throws SQLException {
    int port = Integer.parseInt(arguments[1]);
    if (arguments[0].equals("floor")) {
      new Floor(port).readFirstRow();
      return;
    }
    try (Connection connection = DriverManager.getConnection(Jdbc.url(port));
        PreparedStatement lookup = connection.prepareStatement(Sql.LOOKUP)) {
      Checksum.verify("row", Checksum.expected(7, 1), Jdbc.read(lookup, Item.idAt(7)));
    }
  }
}
