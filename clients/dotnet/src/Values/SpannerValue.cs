using System;
using System.Diagnostics.CodeAnalysis;
using Crowfoot.Data.Internal;

namespace Crowfoot.Data
{
    /// <summary>
    /// A value with a stated type, for where the .NET type does not say enough: a DATE, JSON, or a
    /// typed NULL. It is accepted as a parameter, in a mutation, in a key and in a STRUCT.
    /// </summary>
    public sealed class SpannerValue
    {
        /// <summary>Stands for the commit's timestamp, as a column's value in a mutation.</summary>
        public static readonly SpannerValue CommitTimestamp = OfExact(SpannerType.CommitTimestamp, new object());

        /// <exception cref="ArgumentException">The value does not fit the type.</exception>
        public SpannerValue(SpannerType type, [AllowNull] object value)
        {
            Type = type ?? throw new ArgumentNullException(nameof(type));
            Exact = ToSpanner.Coerce(type, value);
        }

        private SpannerValue()
        {
        }

        public SpannerType Type { get; private set; }

        /// <summary>
        /// The value in the one form that loses nothing: null, bool, long, float, double, string,
        /// byte[], Guid, DateTime (a DATE), object[] (an ARRAY) or one of the Spanner* types.
        /// </summary>
        internal object Exact { get; private set; }

        /// <summary>The DATE of this year, month and day.</summary>
        public static SpannerValue Date(DateTime date) => new SpannerValue(SpannerType.Date, date);

        /// <summary>JSON, or jsonb on a PostgreSQL database.</summary>
        public static SpannerValue Json([AllowNull] string json) => new SpannerValue(SpannerType.Json, json);

        internal static SpannerValue OfExact(SpannerType type, object exact) =>
            new SpannerValue { Type = type, Exact = exact };
    }
}
