using System.Collections.Generic;
using System.Data;
using System.Data.Common;

namespace Crowfoot.Data.Tests
{
    internal static class LiveTransactionTests
    {
        public static void ATransactionCommitsWhatSucceededInIt(Mode mode)
        {
            using (CrowfootConnection connection = Live.Open(Live.GoogleSql))
            {
                string t = connection.NewTable();
                var options = new Dictionary<string, string> { ["transaction_tag"] = "x", ["return_commit_stats"] = "true" };
                CrowfootTransaction transaction = connection.BeginTransaction(IsolationLevel.Serializable, options);
                mode.NonQuery(connection.Sql($"INSERT INTO {t} (k, v) VALUES (1, 1)")).Await();
                Check.Fails(SpannerErrorCode.InvalidArgument, () => mode.Scalar(connection.Sql("SELECT nothing")).Await(), "nothing");
                mode.Do(() => transaction.Save("a"), () => transaction.SaveAsync("a")).Await();
                mode.NonQuery(connection.Sql($"UPDATE {t} SET v = 2 WHERE TRUE")).Await();
                mode.Do(() => transaction.Rollback("a"), () => transaction.RollbackAsync("a")).Await();
                mode.Do(() => transaction.Release("a"), () => transaction.ReleaseAsync("a")).Await();
                Check.Equal(null, mode.Write(connection, Mutation.Insert(t, new Dictionary<string, object> { ["k"] = 2 })).Await());
                Check.Equal(1L, mode.Scalar(connection.Sql($"SELECT v FROM {t}")).Await());
                mode.Commit(transaction).Await();
                Check.Equal("1=1 2=", connection.Dump(t));

                using (connection.BeginTransaction(IsolationLevel.RepeatableRead))
                {
                    Check.Equal(2, connection.Sql($"DELETE FROM {t} WHERE TRUE").ExecuteNonQuery());
                }
                Check.Equal(2, connection.Sql($"UPDATE {t} SET v = 9 WHERE TRUE").ExecuteNonQuery());

                using (connection.BeginReadOnlyTransaction($"READ_TIMESTAMP {transaction.CommitTimestamp}"))
                {
                    Check.Equal("1=1 2=", connection.Dump(t));
                    Check.Fails(SpannerErrorCode.FailedPrecondition, () => connection.Sql($"DELETE FROM {t} WHERE TRUE").ExecuteNonQuery());
                }
            }
        }

        public static void AfterABadBeginNothingRuns()
        {
            using (CrowfootConnection connection = Live.Open(Live.GoogleSql))
            {
                string t = connection.NewTable();
                CrowfootCommand insert = connection.Sql($"INSERT INTO {t} (k) VALUES (1)");
                var options = new Dictionary<string, string> { ["no_such_setting"] = "1" };
                CrowfootTransaction transaction = connection.BeginTransaction(IsolationLevel.Unspecified, options);
                Check.Fails(SpannerErrorCode.InvalidArgument, () => insert.ExecuteNonQuery(), "no_such_setting");
                Check.Throws<CrowfootException>(() => insert.ExecuteNonQuery());
                Check.Throws<CrowfootException>(transaction.Commit, "no_such_setting");
                Check.Equal("", connection.Dump(t));
            }
        }

        public static void NothingLeaksThroughThePool()
        {
            foreach (string begin in new[] { "BEGIN", "SET AUTOCOMMIT = FALSE" })
            {
                using (CrowfootConnection connection = Live.Open(Live.GoogleSql))
                {
                    string t = connection.NewTable();
                    connection.Sql("SET AUTO_BATCH_DML_UPDATE_COUNT = 5").ExecuteNonQuery();
                    Check.Equal(5L, connection.Sql("SHOW VARIABLE AUTO_BATCH_DML_UPDATE_COUNT").ExecuteScalar());
                    connection.Sql(begin).ExecuteNonQuery();
                    connection.Sql($"INSERT INTO {t} (k) VALUES (1)").ExecuteNonQuery();
                    DbDataReader open = connection.Sql("SELECT REPEAT('x', 100000) FROM UNNEST(GENERATE_ARRAY(1, 20))").ExecuteReader();
                    connection.Close();
                    connection.Open();
                    Check.Equal(true, open.IsClosed);
                    Check.Equal(1L, connection.Sql("SHOW VARIABLE AUTO_BATCH_DML_UPDATE_COUNT").ExecuteScalar());
                    Check.Equal("", connection.Dump(t));
                }
            }
        }

        public static void AResultLeftOpenAtCommitFailsAndNeverSeemsToEnd()
        {
            using (CrowfootConnection connection = Live.Open(Live.GoogleSql))
            {
                CrowfootTransaction transaction = connection.BeginTransaction();
                DbDataReader reader = connection.Sql("SELECT REPEAT('x', 100000) FROM UNNEST(GENERATE_ARRAY(1, 20))").ExecuteReader();
                transaction.Commit();
                Check.Fails(SpannerErrorCode.FailedPrecondition, () => new DataTable().Load(reader));
            }
        }
    }
}
