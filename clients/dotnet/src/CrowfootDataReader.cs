using System;
using System.Collections;
using System.Data;
using System.Data.Common;
using System.Globalization;
using System.Threading;
using System.Threading.Tasks;
using Crowfoot.Data.Internal;

namespace Crowfoot.Data
{
    /// <summary>
    /// The rows of one statement, which stream in as they are read. Columns can be read in any order,
    /// and other commands can run while the reader is open.
    /// </summary>
    public sealed class CrowfootDataReader : DbDataReader
    {
        // Text this short has too few digits for decimal.Parse to round.
        private const int SurelyDecimalLength = 28;
        private static readonly Task<bool> OnRow = Task.FromResult(true);

        private readonly Cursor cursor;
        private readonly SpannerField[] columns;
        private readonly CrowfootConnection connectionToClose;
        private bool closed;

        internal CrowfootDataReader(Cursor cursor, CrowfootConnection connectionToClose)
        {
            this.cursor = cursor;
            this.connectionToClose = connectionToClose;
            columns = cursor.Columns;
        }

        public override int Depth => 0;

        public override int FieldCount => columns.Length;

        public override bool HasRows => cursor.HasRows;

        public override bool IsClosed => closed || cursor.IsConnectionClosed;

        /// <summary>The update count once the rows have ended or the reader is closed; -1 for all but DML.</summary>
        public override int RecordsAffected => CrowfootCommand.Saturate(cursor.Count);

        public override object this[int ordinal] => GetValue(ordinal);

        public override object this[string name] => GetValue(GetOrdinal(name));

        public override bool Read()
        {
            RequireOpen();
            return cursor.TryAdvance() || cursor.Fetch(CancellationToken.None, async: false).Completed();
        }

        public override Task<bool> ReadAsync(CancellationToken cancellationToken) =>
            !cancellationToken.IsCancellationRequested && !IsClosed && cursor.TryAdvance() ? OnRow : FetchAsync(cancellationToken);

        /// <summary>Drops the other rows and returns false, since a command is one statement.</summary>
        public override bool NextResult() => NextResult(CancellationToken.None, async: false).Completed();

        public override Task<bool> NextResultAsync(CancellationToken cancellationToken) => NextResult(cancellationToken, async: true);

        /// <summary>Drops the other rows. DML still takes effect, and if it fails its error is thrown here.</summary>
        public override void Close() => Close(async: false).Completed();

        public override Task CloseAsync() => Close(async: true);

        public override ValueTask DisposeAsync() => new ValueTask(Close(async: true));

        public override string GetName(int ordinal) => Column(ordinal).Name;

        public override int GetOrdinal(string name) => FieldNames.IndexOf(columns, name);

        public SpannerType GetSpannerType(int ordinal) => Column(ordinal).Type;

        public override string GetDataTypeName(int ordinal) => GetSpannerType(ordinal).ToString();

        public override Type GetFieldType(int ordinal) => FromSpanner.ClrType(GetSpannerType(ordinal));

        public override Type GetProviderSpecificFieldType(int ordinal) => FromSpanner.ClrType(GetSpannerType(ordinal), exact: true);

        public override DataTable GetSchemaTable() => columns.Length == 0 ? null : SchemaTable.Of(columns);

        public override IEnumerator GetEnumerator() => new DbEnumerator(this, connectionToClose != null);

        public override bool IsDBNull(int ordinal) => !Cell(ordinal).Bool();

        public override T GetFieldValue<T>(int ordinal)
        {
            SpannerType type = GetSpannerType(ordinal);
            object exact = CellCodec.Read(Cell(ordinal), type);
            try
            {
                return FromSpanner.To<T>(type, exact);
            }
            catch (InvalidCastException e)
            {
                throw new InvalidCastException(About(ordinal, e), e);
            }
            catch (OverflowException e)
            {
                throw new OverflowException(About(ordinal, e), e);
            }
        }

        public override object GetValue(int ordinal) => GetFieldValue<object>(ordinal);

        public override int GetValues(object[] values) => Fill(values, GetValue);

        /// <summary>As GetValue, but with SpannerNumeric and SpannerTimestamp, so that nothing is lost.</summary>
        public override object GetProviderSpecificValue(int ordinal)
        {
            SpannerType type = GetSpannerType(ordinal);
            object exact = CellCodec.Read(Cell(ordinal), type);
            return exact == null ? DBNull.Value : FromSpanner.To(GetProviderSpecificFieldType(ordinal), type, exact);
        }

        public override int GetProviderSpecificValues(object[] values) => Fill(values, GetProviderSpecificValue);

        public override bool GetBoolean(int ordinal) => Body(ordinal, SpannerTypeCode.Bool)?.Bool() ?? GetFieldValue<bool>(ordinal);

        public override byte GetByte(int ordinal) => GetFieldValue<byte>(ordinal);

        public override short GetInt16(int ordinal) => GetFieldValue<short>(ordinal);

        public override int GetInt32(int ordinal)
        {
            long value = Body(ordinal, SpannerTypeCode.Int64)?.I64() ?? long.MaxValue;
            return value == (int)value ? (int)value : GetFieldValue<int>(ordinal);
        }

        public override long GetInt64(int ordinal) => Body(ordinal, SpannerTypeCode.Int64)?.I64() ?? GetFieldValue<long>(ordinal);

        public override float GetFloat(int ordinal) => GetFieldValue<float>(ordinal);

        public override double GetDouble(int ordinal) => Body(ordinal, SpannerTypeCode.Float64)?.F64() ?? GetFieldValue<double>(ordinal);

        /// <exception cref="OverflowException">No decimal has exactly this value. Ask for a SpannerNumeric.</exception>
        public override decimal GetDecimal(int ordinal)
        {
            const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
            string text = (Body(ordinal, SpannerTypeCode.Numeric) ?? Body(ordinal, SpannerTypeCode.PgNumeric))?.String();
            decimal value;
            return text != null && text.Length <= SurelyDecimalLength
                && decimal.TryParse(text, Plain, CultureInfo.InvariantCulture, out value)
                ? value
                : GetFieldValue<decimal>(ordinal);
        }

        public override string GetString(int ordinal) => Body(ordinal, SpannerTypeCode.String)?.String() ?? GetFieldValue<string>(ordinal);

        public override char GetChar(int ordinal) => GetFieldValue<char>(ordinal);

        /// <summary>A TIMESTAMP in UTC, rounded down to 100 nanoseconds, or a DATE at midnight with no zone.</summary>
        public override DateTime GetDateTime(int ordinal)
        {
            WireReader body = Body(ordinal, SpannerTypeCode.Timestamp);
            return body == null ? GetFieldValue<DateTime>(ordinal) : new SpannerTimestamp(body.I64(), body.I32()).ToDateTime();
        }

        public override Guid GetGuid(int ordinal) => GetFieldValue<Guid>(ordinal);

        public override long GetBytes(int ordinal, long dataOffset, byte[] buffer, int bufferOffset, int length)
        {
            WireReader body = Body(ordinal, SpannerTypeCode.Bytes);
            ArraySegment<byte> bytes = body == null ? new ArraySegment<byte>(GetFieldValue<byte[]>(ordinal)) : body.Bytes();
            if (buffer == null)
            {
                return bytes.Count;
            }
            int count = Available(bytes.Count, dataOffset, length);
            Buffer.BlockCopy(bytes.Array, bytes.Offset + (int)Math.Min(dataOffset, bytes.Count), buffer, bufferOffset, count);
            return count;
        }

        public override long GetChars(int ordinal, long dataOffset, char[] buffer, int bufferOffset, int length)
        {
            string text = GetString(ordinal);
            if (buffer == null)
            {
                return text.Length;
            }
            int count = Available(text.Length, dataOffset, length);
            text.CopyTo((int)Math.Min(dataOffset, text.Length), buffer, bufferOffset, count);
            return count;
        }

        private static int Available(int size, long dataOffset, int length)
        {
            if (dataOffset < 0 || length < 0)
            {
                throw new ArgumentOutOfRangeException(dataOffset < 0 ? nameof(dataOffset) : nameof(length), "It cannot be negative.");
            }
            return (int)Math.Min(length, Math.Max(0, size - dataOffset));
        }

        private async Task<bool> FetchAsync(CancellationToken token)
        {
            token.ThrowIfCancellationRequested();
            RequireOpen();
            return await cursor.Fetch(token, async: true).ConfigureAwait(false);
        }

        private async Task<bool> NextResult(CancellationToken token, bool async)
        {
            token.ThrowIfCancellationRequested();
            RequireOpen();
            await cursor.Finish(token, async).ConfigureAwait(false);
            return false;
        }

        private async Task Close(bool async)
        {
            if (IsClosed)
            {
                return;
            }
            try
            {
                await cursor.Finish(CancellationToken.None, async).ConfigureAwait(false);
            }
            finally
            {
                closed = true;
                if (connectionToClose != null)
                {
                    await connectionToClose.Close(async).ConfigureAwait(false);
                }
            }
        }

        private void RequireOpen()
        {
            if (IsClosed)
            {
                throw new InvalidOperationException("The reader is closed.");
            }
        }

        private SpannerField Column(int ordinal)
        {
            if (ordinal < 0 || ordinal >= columns.Length)
            {
                throw new IndexOutOfRangeException($"There is no column {ordinal}: the result has {columns.Length}, counted from 0.");
            }
            return columns[ordinal];
        }

        private WireReader Cell(int ordinal)
        {
            RequireOpen();
            Column(ordinal);
            return cursor.Cell(ordinal);
        }

        /// <summary>The way round boxing: a cell's body if it has this type and is not NULL, or else null.</summary>
        private WireReader Body(int ordinal, SpannerTypeCode code)
        {
            WireReader cell = Cell(ordinal);
            return columns[ordinal].Type.Code == code && cell.Bool() ? cell : null;
        }

        private int Fill(object[] values, Func<int, object> get)
        {
            int count = Math.Min((values ?? throw new ArgumentNullException(nameof(values))).Length, columns.Length);
            for (int i = 0; i < count; i++)
            {
                values[i] = get(i);
            }
            return count;
        }

        private string About(int ordinal, Exception error) => $"Column {ordinal} ({columns[ordinal].Name}): {error.Message}";
    }
}
