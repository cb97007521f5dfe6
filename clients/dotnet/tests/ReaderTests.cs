using System;
using System.Collections.Generic;
using System.Data;
using System.Data.Common;
using System.Linq;
using System.Threading.Tasks;

namespace Crowfoot.Data.Tests
{
    internal static class ReaderTests
    {
        public static void AStatementRunsWhileAResultIsOpen(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                Sent query;
                DbDataReader reader = rig.OpenReader(rig.Command("SELECT n"), out query, 1);
                Task<int> update = mode.NonQuery(rig.Command("UPDATE t"));
                Sent execute = rig.Peer.Expect(Op.Execute);
                rig.Peer.Rows(query, 2, 3);
                rig.Peer.Error(query.Id, SpannerErrorCode.OutOfRange, "division by zero");
                rig.Peer.Done(execute, 4);
                Check.Equal(4, update.Await());
                foreach (long expected in new long[] { 2, 3 })
                {
                    Check.Equal(true, mode.Read(reader).Await());
                    Check.Equal(expected, reader.GetInt64(0));
                }
                Check.Fails(SpannerErrorCode.OutOfRange, () => mode.Read(reader).Await(), "division by zero");
                rig.CheckInStep();
            }
        }

        public static void ClosingReportsAWritesErrorButNotAQuerys(Mode mode)
        {
            foreach (string sql in new[] { "SELECT n", "UPDATE t THEN RETURN n" })
            {
                using (var rig = new Rig(mode))
                {
                    Task<object> scalar = mode.Scalar(rig.Command(sql));
                    Sent execute = rig.Peer.Expect(Op.Execute);
                    rig.Peer.Result(execute, 7);
                    rig.Peer.Expect(Op.CloseResult, execute);
                    rig.Peer.Rows(execute, 8);
                    rig.Peer.Error(execute.Id, SpannerErrorCode.OutOfRange);
                    if (sql == "SELECT n")
                    {
                        Check.Equal(7L, scalar.Await());
                    }
                    else
                    {
                        Check.Fails(SpannerErrorCode.OutOfRange, () => scalar.Await());
                    }
                    rig.CheckInStep();
                }
            }
        }

        public static void AResultMayHaveNoRowsOrNoColumns(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                Task<object> scalar = mode.Scalar(rig.Command("SELECT n"));
                Sent execute = rig.Peer.Expect(Op.Execute);
                rig.Peer.Result(execute);
                rig.Peer.Done(execute);
                Check.Equal(null, scalar.Await());

                Task<DbDataReader> opening = mode.Reader(rig.Command("UPDATE t"), CommandBehavior.CloseConnection);
                rig.Peer.Done(rig.Peer.Expect(Op.Execute), 2);
                DbDataReader reader = opening.Await();
                Check.Equal("0 False False False 2", $"{reader.FieldCount} {reader.HasRows} {reader.Read()} {reader.NextResult()} {reader.RecordsAffected}");
                Task closing = mode.Close(reader);
                rig.Peer.Ok(rig.Peer.Expect(Op.Reset));
                closing.Await();
                Check.Equal(ConnectionState.Closed, rig.Connection.State);
            }
        }

        public static void RepliesMayBeCutAnywhereAndBeOfAnySize(Mode mode)
        {
            using (var rig = new Rig(mode))
            {
                var big = new byte[5 << 20];
                new Random(1).NextBytes(big);
                Task<DbDataReader> opening = mode.Reader(rig.Command("SELECT b"));
                Sent execute = rig.Peer.Expect(Op.Execute);
                Array.ForEach(Peer.Pack((byte)Op.Columns, execute.Id, 10, 1, "b", (byte)7), one => rig.Peer.Raw(new[] { one }));
                rig.Peer.Raw(Peer.Pack((byte)Op.Rows, execute.Id, big.Length + 9, 1, (byte)1, big.Length));
                rig.Peer.Raw(big);
                DbDataReader reader = opening.Await();
                reader.Read();
                Check.Equal(Convert.ToBase64String(big), Convert.ToBase64String((byte[])reader[0]));
                var tail = new byte[4];
                Check.Equal(big.Length, reader.GetBytes(0, 0, null, 0, 0));
                Check.Equal(2, reader.GetBytes(0, big.Length - 2, tail, 1, 3));
                Check.Equal(new byte[] { 0, big[big.Length - 2], big[big.Length - 1], 0 }, tail);
                Check.Equal(0, reader.GetBytes(0, long.MaxValue, tail, 0, 4));
            }
        }

        public static void GettersConvertOnlyWhatFits()
        {
            WithCell(SpannerTypeCode.Int64, Peer.Pack(3L), reader =>
            {
                Check.Equal("3 3 3 3 3", $"{reader.GetByte(0)} {reader.GetInt16(0)} {reader.GetInt32(0)} {reader.GetDecimal(0)} {reader.GetDouble(0)}");
                Check.Equal(DayOfWeek.Wednesday, reader.GetFieldValue<DayOfWeek?>(0));
                Check.Throws<InvalidCastException>(() => reader.GetString(0), "Column 0 (Cell): INT64 cannot be read as System.String");
                Check.Throws<InvalidCastException>(() => reader.GetBoolean(0));
            });
            WithCell(SpannerTypeCode.Int64, Peer.Pack(1L << 40), reader => Check.Throws<OverflowException>(() => reader.GetInt32(0), "Cell"));
            WithCell(SpannerTypeCode.Float64, BitConverter.GetBytes(1e300), reader =>
            {
                Check.Equal(1e300, reader.GetDouble(0));
                Check.Throws<OverflowException>(() => reader.GetFloat(0));
                Check.Throws<InvalidCastException>(() => reader.GetInt64(0));
            });
            WithCell(SpannerTypeCode.String, Peer.Pack("00112233-4455-6677-8899-aabbccddeeff"), reader =>
            {
                var chars = new char[3];
                Check.Equal(reader.GetString(0), reader.GetGuid(0).ToString());
                Check.Equal(2, reader.GetChars(0, 34, chars, 0, 3));
                Check.Equal("ff\0", new string(chars));
                Check.Throws<InvalidCastException>(() => reader.GetChar(0));
            });
        }

        public static void ANumericIsNeverRounded()
        {
            const string Widest = "99999999999999999999999999999.999999999";
            WithCell(SpannerTypeCode.Numeric, Peer.Pack(Widest), reader =>
            {
                Check.Equal(Widest, reader.GetFieldValue<SpannerNumeric>(0).ToString());
                Check.Equal(Widest, reader.GetString(0));
                Check.Throws<OverflowException>(() => reader.GetDecimal(0), "SpannerNumeric");
            });
            WithCell(SpannerTypeCode.Numeric, Peer.Pack("123456789012345678901.123456789"), reader =>
                Check.Throws<OverflowException>(() => reader.GetValue(0), "SpannerNumeric"));
            WithCell(SpannerTypeCode.Numeric, Peer.Pack("-1e-9"), reader =>
            {
                Check.Equal(-0.000000001m, reader.GetDecimal(0));
                Check.Throws<OverflowException>(() => reader.GetInt64(0), "whole");
            });
            WithCell(SpannerTypeCode.PgNumeric, Peer.Pack("12.00"), reader =>
            {
                Check.Equal(12m, reader.GetDecimal(0));
                Check.Equal(12, reader.GetInt32(0));
            });
            WithCell(SpannerTypeCode.PgNumeric, Peer.Pack("NaN"), reader =>
            {
                Check.Equal(double.NaN, reader.GetDouble(0));
                Check.Throws<OverflowException>(() => reader.GetDecimal(0));
            });
        }

        public static void ATimestampKeepsItsNanoseconds() =>
            WithCell(SpannerTypeCode.Timestamp, Peer.Pack(253402300799L, 999999999), reader =>
            {
                DateTime last = DateTime.SpecifyKind(DateTime.MaxValue, DateTimeKind.Utc);
                Check.Equal("9999-12-31T23:59:59.999999999Z", reader.GetFieldValue<SpannerTimestamp>(0).ToString());
                Check.Equal(last, reader.GetDateTime(0));
                Check.Equal(last, reader.GetValue(0));
                Check.Equal(DateTimeOffset.MaxValue, reader.GetFieldValue<DateTimeOffset>(0));
            });

        public static void NullIsDBNullOrNullableAndNeverZero() =>
            WithCell(SpannerTypeCode.Int64, null, reader =>
            {
                Check.Equal(true, reader.IsDBNull(0));
                Check.Equal(DBNull.Value, reader.GetValue(0));
                Check.Equal(null, reader.GetFieldValue<long?>(0));
                Check.Throws<InvalidCastException>(() => reader.GetInt64(0), "NULL");
                Check.Throws<InvalidCastException>(() => reader.GetInt32(0), "NULL");
            });

        public static void AnArrayIsReadAsTheCollectionAskedFor()
        {
            WithRow(Peer.Pack(2, "a", new byte[] { 8, 2 }, "b", new byte[] { 8, 2 }), Peer.Pack((byte)1, 1, (byte)1, 5L, (byte)1, 1, (byte)0), reader =>
            {
                Check.Equal(new[] { 5 }, reader.GetFieldValue<int[]>(0));
                Check.Equal(new List<long> { 5 }, reader.GetFieldValue<List<long>>(0));
                Check.Equal(5L, reader.GetFieldValue<IReadOnlyList<long>>(0).Single());
                Check.Equal(new long?[] { null }, reader.GetValue(1));
                Check.Throws<InvalidCastException>(() => reader.GetFieldValue<long[]>(1), "nullable");
                Check.Throws<InvalidCastException>(() => reader.GetInt64(0), "ARRAY<INT64>");
            });
        }

        public static void ColumnsAreFoundByNameAndMisuseIsNamed() =>
            WithRow(Peer.Pack(2, "Id", (byte)2, "id", (byte)6), new byte[2], reader =>
            {
                Check.Equal("0 1 0", $"{reader.GetOrdinal("Id")} {reader.GetOrdinal("id")} {reader.GetOrdinal("ID")}");
                Check.Throws<IndexOutOfRangeException>(() => reader.GetOrdinal("x"), "Id, id");
                Check.Throws<IndexOutOfRangeException>(() => reader.GetValue(2), "no column 2");
                Check.Equal(2, reader.GetValues(new object[3]));
                Check.Equal(typeof(string), reader.GetSchemaTable().Rows[1][SchemaTableColumn.DataType]);
                Check.Equal(false, reader.Read());
                Check.Throws<InvalidOperationException>(() => reader.GetValue(0), "not on a row");
                reader.Close();
                Check.Throws<InvalidOperationException>(() => reader.Read(), "closed");
            });

        private static void WithCell(SpannerTypeCode code, byte[] body, Action<DbDataReader> check) =>
            WithRow(Peer.Pack(1, "Cell", (byte)code), body == null ? new byte[1] : Peer.Pack((byte)1, body), check);

        private static void WithRow(byte[] columns, byte[] cells, Action<DbDataReader> check)
        {
            using (var rig = new Rig(Mode.Async))
            {
                Task<DbDataReader> opening = rig.Command("SELECT c").ExecuteReaderAsync();
                Sent execute = rig.Peer.Expect(Op.Execute);
                rig.Peer.Send(Op.Columns, execute.Id, columns);
                rig.Peer.Send(Op.Rows, execute.Id, 1, cells);
                rig.Peer.Done(execute);
                DbDataReader reader = opening.Await();
                Check.Equal(true, reader.HasRows);
                Check.Throws<InvalidOperationException>(() => reader.GetValue(0), "not on a row");
                reader.Read();
                check(reader);
            }
        }
    }
}
