using System;
using System.Collections.Generic;
using System.Data;
using System.Data.Common;
using System.Linq;
using System.Threading.Tasks;

namespace Crowfoot.Data.Tests
{
    internal static class LiveCommandTests
    {
        // Three times the starting credit.
        private const string LargeQuery = "SELECT n, REPEAT('x', 1000) FROM UNNEST(GENERATE_ARRAY(1, 3000)) AS n ORDER BY n";

        public static void AnyMethodRunsAnyStatement(Mode mode)
        {
            using (var connection = new CrowfootConnection(Live.GoogleSql))
            {
                mode.Open(connection).Await();
                string t = connection.NewTable();
                CrowfootCommand insert = connection.Sql($"-- note\n@{{STATEMENT_TAG='x'}} INSERT INTO {t} (k, v) VALUES (?, ?)", 1, null);
                Check.Equal(1, mode.NonQuery(insert).Await());
                Check.True(insert.CommitTimestamp.HasValue, "the insert has a commit timestamp");
                Check.Equal(DBNull.Value, mode.Scalar(connection.Sql($"SELECT v FROM {t}")).Await());
                Check.Equal(-1, mode.NonQuery(connection.Sql($"SELECT v FROM {t}")).Await());
                Check.Equal(null, mode.Scalar(connection.Sql($"UPDATE {t} SET v = 1 WHERE k = 1")).Await());

                CrowfootCommand returning = connection.Sql($"INSERT INTO {t} (k, v) VALUES (2, @v), (3, @v) THEN RETURN v");
                returning.Parameters.AddWithValue("@v", 7);
                Check.Equal(7L, mode.Scalar(returning).Await());
                Check.Equal(2, returning.UpdateCount);
                Check.Equal(2, mode.NonQuery(connection.Sql($"UPDATE {t} SET v = 8 WHERE v = 7 THEN RETURN k")).Await());

                DbDataReader plan = mode.Reader(connection.Sql($"DELETE FROM {t} WHERE k = @k THEN RETURN v"), CommandBehavior.SchemaOnly).Await();
                Check.Equal(typeof(long), plan.GetFieldType(plan.GetOrdinal("v")));
                Check.Equal("23505", Check.Fails(SpannerErrorCode.AlreadyExists, () => mode.NonQuery(insert).Await()).SqlState);
                Check.Equal("1=1 2=8 3=8", connection.Dump(t));
            }
        }

        public static void ALargeResultStreamsAroundOtherStatements(Mode mode)
        {
            using (CrowfootConnection connection = Live.Open(Live.GoogleSql))
            {
                DbDataReader abandoned = mode.Reader(connection.Sql(LargeQuery)).Await();
                DbDataReader reader = mode.Reader(connection.Sql(LargeQuery)).Await();
                long rows = 0;
                while (mode == Mode.Sync ? reader.Read() : reader.ReadAsync().Await())
                {
                    Check.True(reader.GetInt64(0) == ++rows && reader.GetString(1).Length == 1000, "the rows come whole and in order");
                    if (rows % 1000 == 1)
                    {
                        Check.Equal(rows, mode.Scalar(connection.Sql("SELECT ?", rows)).Await());
                    }
                }
                Check.Equal(3000, rows);
                mode.Close(abandoned).Await();
                connection.Ping();
            }
        }

        public static void CancelStopsAResultUnderBackPressure()
        {
            using (CrowfootConnection connection = Live.Open(Live.GoogleSql))
            {
                CrowfootCommand query = connection.Sql(LargeQuery);
                DbDataReader reader = query.ExecuteReader();
                query.Cancel();
                Check.Fails(SpannerErrorCode.Cancelled, () => reader.Cast<object>().Count());
                Check.Equal(1L, connection.Sql("SELECT 1").ExecuteScalar());
            }
        }

        public static void ABatchOutsideATransactionCommitsWholeOrNotAtAll(Mode mode)
        {
            using (CrowfootConnection connection = Live.Open(Live.GoogleSql))
            {
                string t = connection.NewTable();
                var batch = new CrowfootBatch(connection);
                Check.Equal(new long[0], mode.Execute(batch).Await());
                batch.Add($"ALTER TABLE {t} ADD COLUMN w INT64");
                batch.Add($"CREATE INDEX {t}_w ON {t} (w)");
                Check.Equal(new long[2], mode.Execute(batch).Await());

                batch.Commands.Clear();
                batch.Add($"UPDATE {t} SET v = v + 1 WHERE w IS NULL");
                batch.Add($"INSERT INTO {t} (k, v) VALUES (?, 0), (2, 0)").Parameters.AddValues(1);
                Check.Equal(new long[] { 0, 2 }, mode.Execute(batch).Await());
                Check.True(batch.CommitTimestamp.HasValue, "the batch has a commit timestamp");
                Check.Equal(2, Check.Fails(SpannerErrorCode.AlreadyExists, () => mode.Execute(batch).Await()).UpdateCounts.Single());
                Check.Equal("1=0 2=0", connection.Dump(t));
            }
        }

        public static void MutationsWriteAndDelete()
        {
            using (CrowfootConnection connection = Live.Open(Live.GoogleSql))
            {
                string t = connection.NewTable();
                connection.Write(Mutation.Of(MutationKind.Insert, t, new[] { "k", "v" }, Enumerable.Range(1, 7).Select(k => new object[] { k, k })));
                connection.Write(
                    Mutation.Update(t, new Dictionary<string, object> { ["k"] = 1, ["v"] = 0 }),
                    Mutation.InsertOrUpdate(t, new Dictionary<string, object> { ["k"] = 2 }),
                    Mutation.Replace(t, new Dictionary<string, object> { ["k"] = 3 }),
                    Mutation.Delete(t, KeySet.Union(KeySet.Of(new Key(7)), KeySet.Range(new Key(4), true, new Key(6), false))));
                Check.Equal("1=0 2=2 3= 6=6", connection.Dump(t));
                connection.Write(Mutation.Delete(t, KeySet.All));
                Check.Equal("", connection.Dump(t));
            }
        }

        public static void ADataAdapterAndADataTableCanReadAResult()
        {
            using (var connection = new CrowfootConnection(Live.GoogleSql))
            {
                DbDataAdapter adapter = CrowfootFactory.Instance.CreateDataAdapter();
                adapter.SelectCommand = connection.Sql("SELECT n, CAST(NULL AS STRING) AS s, NUMERIC '1.5' AS d FROM UNNEST([1, 2]) AS n ORDER BY n");
                var table = new DataTable();
                Check.Equal(2, adapter.Fill(table));
                connection.Open();
                table.Load(adapter.SelectCommand.ExecuteReader());
                Check.Equal(new object[] { 2L, DBNull.Value, 1.5m }, table.Rows[3].ItemArray);
            }
        }

        public static void ManyConnectionsShareOneServer()
        {
            int[] numbers = Enumerable.Range(0, 16).ToArray();
            Check.Equal(numbers, Task.WhenAll(numbers.Select(Echo)).Await());
            Check.Equal(1, Live.Home.Starts.Length);
        }

        private static async Task<int> Echo(int number)
        {
            using (var connection = new CrowfootConnection(Live.GoogleSql))
            {
                await connection.OpenAsync();
                object echo = await connection.Sql("SELECT ?", number).ExecuteScalarAsync();
                await connection.CloseAsync();
                return (int)(long)echo;
            }
        }
    }
}
