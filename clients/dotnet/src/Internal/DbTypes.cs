using System;
using System.Data;

namespace Crowfoot.Data.Internal
{
    /// <summary>Maps between ADO.NET's types and Spanner's.</summary>
    internal static class DbTypes
    {
        /// <summary>Null for Object, which leaves the type to the value.</summary>
        public static SpannerType ToSpanner(DbType type)
        {
            switch (type)
            {
                case DbType.Object:
                    return null;
                case DbType.Boolean:
                    return SpannerType.Bool;
                case DbType.Byte:
                case DbType.SByte:
                case DbType.Int16:
                case DbType.UInt16:
                case DbType.Int32:
                case DbType.UInt32:
                case DbType.Int64:
                case DbType.UInt64:
                    return SpannerType.Int64;
                case DbType.Single:
                    return SpannerType.Float32;
                case DbType.Double:
                    return SpannerType.Float64;
                case DbType.Currency:
                case DbType.Decimal:
                case DbType.VarNumeric:
                    return SpannerType.Numeric;
                case DbType.AnsiString:
                case DbType.AnsiStringFixedLength:
                case DbType.String:
                case DbType.StringFixedLength:
                case DbType.Xml:
                    return SpannerType.String;
                case DbType.Binary:
                    return SpannerType.Bytes;
                case DbType.Date:
                    return SpannerType.Date;
                case DbType.DateTime:
                case DbType.DateTime2:
                case DbType.DateTimeOffset:
                    return SpannerType.Timestamp;
                case DbType.Time:
                    return SpannerType.Interval;
                case DbType.Guid:
                    return SpannerType.Uuid;
                default:
                    throw new ArgumentOutOfRangeException(nameof(type), $"{type} is not a DbType.");
            }
        }

        /// <summary>Object for whatever <see cref="ToSpanner"/> would not map back.</summary>
        public static DbType Of(SpannerType type)
        {
            DbType[] candidates =
            {
                DbType.Boolean, DbType.Int64, DbType.Single, DbType.Double, DbType.Decimal, DbType.String,
                DbType.Binary, DbType.Date, DbType.DateTime, DbType.Time, DbType.Guid,
            };
            int index = Array.FindIndex(candidates, candidate => ToSpanner(candidate) == type);
            return index < 0 ? DbType.Object : candidates[index];
        }
    }
}
