using System;
using System.Collections.Generic;
using System.Data.Common;
using System.Linq;

namespace Crowfoot.Data.Tests
{
    internal static class LiveTypeTests
    {
        private static readonly SpannerNumeric Widest = SpannerNumeric.Parse("-99999999999999999999999999999.999999999");
        private static readonly SpannerTimestamp Last = SpannerTimestamp.Parse("9999-12-31T23:59:59.999999999Z");

        public static void GoogleSqlValuesComeBackExactlyAloneAndInArrays()
        {
            using (CrowfootConnection connection = Live.Open(Live.GoogleSql))
            {
                Check.Equal(SpannerDialect.GoogleSql, connection.Dialect);
                CheckCommonTypes(connection);
                CheckEcho(connection, SpannerType.Numeric, Widest, SpannerNumeric.Parse("1e-9"));
                CheckEcho(connection, SpannerType.Json, "{\"a\":[1,null]}");

                var value = new SpannerStruct { { "id", 1 }, { "tags", new[] { "a", null } } };
                Check.Equal(new[] { value }, connection.Sql("SELECT ARRAY(SELECT AS STRUCT @s.id, @s.tags)", value).ExecuteScalar());
                var untyped = new SpannerValue(SpannerType.Untyped, "2024-02-29");
                Check.Equal(true, connection.Sql("SELECT DATE '2024-02-29' = ?", untyped).ExecuteScalar());
                Check.Throws<CrowfootException>(() => connection.Sql("SELECT ?", 0.0000000001m).ExecuteScalar(), "NUMERIC");
            }
        }

        public static void PostgreSqlValuesComeBackExactlyAloneAndInArrays()
        {
            using (CrowfootConnection connection = Live.Open(Live.PostgreSql))
            {
                Check.Equal(SpannerDialect.PostgreSql, connection.Dialect);
                CheckCommonTypes(connection);
                CheckEcho(connection, SpannerType.PgNumeric, SpannerNumeric.NaN, SpannerNumeric.Parse("1" + new string('0', 99) + ".5"));
                CheckEcho(connection, SpannerType.PgJsonb, "[1, 2]");
                Check.Equal(4m, connection.Sql("SELECT $2 + $1", 1.5m, 2.5m).ExecuteScalar());
                Check.Equal("1", connection.Sql("SELECT $1 ->> 'a'", SpannerValue.Json("{\"a\":1}")).ExecuteScalar());
            }
        }

        /// <summary>The emulator cannot echo these, so DotnetClientIT scripts the row and checks the parameters.</summary>
        public static void ScriptedTypesPassThroughTheServer()
        {
            using (CrowfootConnection connection = Live.Open(Live.GoogleSql))
            {
                var interval = new SpannerInterval(14, -3, -2, 499999999);
                var uuid = new Guid("00112233-4455-6677-8899-aabbccddeeff");
                byte[] message = { 8, 1 };
                object[] row = Row(connection.Sql(
                    "SELECT ?, ?, ?, ?, ? FROM scripted",
                    interval,
                    uuid,
                    new SpannerValue(SpannerType.ProtoOf("a.B"), message),
                    new SpannerValue(SpannerType.EnumOf("a.E"), DayOfWeek.Wednesday),
                    new SpannerValue(SpannerType.PgOid, 7)));
                Check.Equal(new object[] { interval, uuid, message, 3L, 7L }, row);
            }
        }

        public static void MutationsStoreValuesExactly()
        {
            using (CrowfootConnection connection = Live.Open(Live.GoogleSql))
            {
                connection.Sql("CREATE TABLE exact (n NUMERIC, t TIMESTAMP, d DATE, c TIMESTAMP OPTIONS (allow_commit_timestamp = true)) PRIMARY KEY (d)")
                    .ExecuteNonQuery();
                SpannerTimestamp? committed = connection.Write(Mutation.Insert("exact", new Dictionary<string, object>
                {
                    ["n"] = Widest,
                    ["t"] = Last,
                    ["d"] = SpannerValue.Date(new DateTime(1582, 10, 10)),
                    ["c"] = SpannerValue.CommitTimestamp,
                }));
                Check.Equal(new object[] { Widest, Last, "1582-10-10", committed }, Row(connection.Sql("SELECT n, t, CAST(d AS STRING), c FROM exact")));
            }
        }

        private static void CheckCommonTypes(CrowfootConnection connection)
        {
            CheckEcho(connection, SpannerType.Bool, true, false);
            CheckEcho(connection, SpannerType.Int64, long.MinValue, long.MaxValue);
            CheckEcho(connection, SpannerType.Float32, 0.1f, float.NegativeInfinity);
            CheckEcho(connection, SpannerType.Float64, double.Epsilon, double.NaN);
            CheckEcho(connection, SpannerType.String, "h\u00e9\U0001F600", "");
            CheckEcho(connection, SpannerType.Bytes, new byte[] { 0, 255 }, new byte[0]);
            CheckEcho(connection, SpannerType.Date, DateTime.MinValue, DateTime.MaxValue.Date);
            CheckEcho(connection, SpannerType.Timestamp, SpannerTimestamp.Parse("1969-12-31T23:59:59.999999Z"));
        }

        private static void CheckEcho(CrowfootConnection connection, SpannerType type, params object[] values)
        {
            object[] elements = values.Append(null).ToArray();
            object[] row = Row(connection.Sql(
                "SELECT ?, ?, ?", new SpannerValue(type, values[0]), new SpannerValue(type, null), new SpannerValue(SpannerType.ArrayOf(type), elements)));
            Check.Equal(values[0], row[0]);
            Check.Equal(DBNull.Value, row[1]);
            Check.Equal(elements, ((Array)row[2]).Cast<object>().ToArray());
        }

        private static object[] Row(CrowfootCommand query)
        {
            using (DbDataReader reader = query.ExecuteReader())
            {
                Check.Equal(true, reader.Read());
                var row = new object[reader.FieldCount];
                reader.GetProviderSpecificValues(row);
                return row;
            }
        }
    }
}
