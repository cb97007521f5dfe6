package dev.crowfoot.jdbc.standalone;

import java.net.URL;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.Statement;
import java.util.List;

/** A SQL tool with old libraries of its own. It runs in a JVM without the tests' class path. */
final class Tool {
  private Tool() {}

  public static void main(String[] arguments) throws Exception {
    for (String name : List.of("com.google.protobuf.Message", "com.google.common.base.Joiner")) {
      URL jar = Class.forName(name).getProtectionDomain().getCodeSource().getLocation();
      System.out.println(Path.of(jar.toURI()).getFileName());
    }
    try (Connection connection = DriverManager.getConnection(arguments[0]);
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE pet (id INT64, name STRING(9)) PRIMARY KEY (id)");
      statement.execute("INSERT INTO pet (id, name) VALUES (1, 'ant')");
      try (ResultSet pets = statement.executeQuery("SELECT name FROM pet")) {
        pets.next();
        System.out.println(pets.getString(1));
      }
      statement.execute("INSERT INTO pet (id) VALUES (1)");
    } catch (SQLIntegrityConstraintViolationException e) {
      System.out.println(e.getSQLState());
    }
    try {
      DriverManager.getConnection("jdbc:crowfoot:emulator:pets").close();
    } catch (SQLException e) {
      System.out.println(e.getMessage());
    }
    Class<?> tls =
        Class.forName("dev.crowfoot.shaded.io.grpc.netty.shaded.io.netty.handler.ssl.OpenSsl");
    System.out.println("native TLS: " + tls.getMethod("isAvailable").invoke(null));
  }
}
