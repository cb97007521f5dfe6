using System;
using System.Data.Common;
using System.IO;
using System.Linq;

namespace Crowfoot.Data.Tests
{
    /// <summary>The real private server, started through a script that notes its process id, and its two databases.</summary>
    internal static class Live
    {
        public static readonly string GoogleSql = Variable("CROWFOOT_TEST_DSN");
        public static readonly string PostgreSql = Variable("CROWFOOT_TEST_PG_DSN");
        public static readonly string RunRealServer = $"exec '{Variable("CROWFOOT_HOME")}/bin/crowfoot' \"$@\"";
        public static readonly Home Home = Wrap();

        private static int tables;

        // Runs the initializers before any member is used, so that no connection is opened before the wrapping.
        static Live()
        {
        }

        public static CrowfootConnection Open(string connectionString)
        {
            var connection = new CrowfootConnection(connectionString);
            connection.Open();
            return connection;
        }

        public static CrowfootCommand Sql(this CrowfootConnection connection, string sql, params object[] values)
        {
            var command = new CrowfootCommand(sql, connection);
            command.Parameters.AddValues(values);
            return command;
        }

        /// <summary>Makes an empty table with the INT64 key k and the INT64 column v, and returns its name.</summary>
        public static string NewTable(this CrowfootConnection connection)
        {
            string name = "t" + ++tables;
            Check.Equal(-1, connection.Sql($"/* why */ CREATE TABLE {name} (k INT64, v INT64) PRIMARY KEY (k)").ExecuteNonQuery());
            return name;
        }

        /// <summary>The rows of such a table, as "k=v k=v".</summary>
        public static string Dump(this CrowfootConnection connection, string table)
        {
            using (DbDataReader reader = connection.Sql($"SELECT k, v FROM {table} ORDER BY k").ExecuteReader())
            {
                return string.Join(" ", reader.Cast<DbDataRecord>().Select(row => $"{row[0]}={row[1]}"));
            }
        }

        private static Home Wrap()
        {
            string folder = Path.Combine(AppContext.BaseDirectory, "home");
            var home = new Home(folder, RunRealServer);
            Environment.SetEnvironmentVariable("CROWFOOT_HOME", folder);
            return home;
        }

        private static string Variable(string name) =>
            Environment.GetEnvironmentVariable(name) ?? throw new InvalidOperationException($"The live tests need {name}.");
    }
}
