using System;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.RegularExpressions;
using Crowfoot.Data.Internal;

namespace Crowfoot.Data
{
    /// <summary>A TIMESTAMP to the nanosecond, where <see cref="DateTime"/> counts in steps of 100.</summary>
    public readonly struct SpannerTimestamp : IEquatable<SpannerTimestamp>, IComparable<SpannerTimestamp>
    {
        private const long MinSeconds = -62135596800;
        private const long MaxSeconds = 253402300799;
        private const string WholeSeconds = "yyyy'-'MM'-'dd'T'HH':'mm':'ss";

        public SpannerTimestamp(long seconds, int nanoseconds)
        {
            if (seconds < MinSeconds || seconds > MaxSeconds)
            {
                throw new ArgumentOutOfRangeException(nameof(seconds), "A TIMESTAMP lies in the years 1 to 9999.");
            }
            Seconds = seconds;
            Nanoseconds = Nanos.Check(nanoseconds);
        }

        public SpannerTimestamp(DateTimeOffset time)
            : this(time.ToUnixTimeSeconds(), (int)(time.UtcTicks % TimeSpan.TicksPerSecond) * Nanos.PerTick)
        {
        }

        /// <summary>Seconds since 1970-01-01T00:00:00Z, rounded down.</summary>
        public long Seconds { get; }

        /// <summary>Nanoseconds after <see cref="Seconds"/>: 0 to 999,999,999.</summary>
        public int Nanoseconds { get; }

        public static bool operator ==(SpannerTimestamp left, SpannerTimestamp right) => left.Equals(right);

        public static bool operator !=(SpannerTimestamp left, SpannerTimestamp right) => !left.Equals(right);

        /// <summary>Reads RFC 3339 text, such as <c>2024-02-29T12:34:56.123456789Z</c>.</summary>
        public static SpannerTimestamp Parse(string text)
        {
            Match parts = Regex.Match(text, @"^(.{19})(?:\.([0-9]{1,9}))?(Z|[-+][0-9]{2}:[0-9]{2})\z");
            string whole = parts.Groups[1].Value + parts.Groups[3].Value.Replace("Z", "+00:00");
            DateTimeOffset time;
            if (!DateTimeOffset.TryParseExact(
                whole, WholeSeconds + "zzz", CultureInfo.InvariantCulture, DateTimeStyles.None, out time))
            {
                throw new FormatException("A TIMESTAMP is written like 2024-02-29T12:34:56.123456789Z.");
            }
            int nanoseconds = int.Parse(parts.Groups[2].Value.PadRight(9, '0'), CultureInfo.InvariantCulture);
            return new SpannerTimestamp(time.ToUnixTimeSeconds(), nanoseconds);
        }

        /// <summary>The time in UTC, rounded down to 100 nanoseconds.</summary>
        public DateTime ToDateTime() =>
            new DateTime((Seconds - MinSeconds) * TimeSpan.TicksPerSecond + Nanoseconds / Nanos.PerTick, DateTimeKind.Utc);

        public int CompareTo(SpannerTimestamp other) =>
            Seconds != other.Seconds ? Seconds.CompareTo(other.Seconds) : Nanoseconds.CompareTo(other.Nanoseconds);

        public bool Equals(SpannerTimestamp other) => CompareTo(other) == 0;

        public override bool Equals([AllowNull] object obj) => obj is SpannerTimestamp && Equals((SpannerTimestamp)obj);

        public override int GetHashCode() => unchecked(Seconds.GetHashCode() * 31 + Nanoseconds);

        /// <summary>RFC 3339 text in UTC.</summary>
        public override string ToString() =>
            ToDateTime().ToString(WholeSeconds, CultureInfo.InvariantCulture) + Nanos.Fraction(Nanoseconds) + "Z";
    }
}
