using System;
using System.Diagnostics.CodeAnalysis;
using Crowfoot.Data.Internal;

namespace Crowfoot.Data
{
    /// <summary>An INTERVAL: months, days and time, each with its own sign and never converted into another.</summary>
    public readonly struct SpannerInterval : IEquatable<SpannerInterval>
    {
        public SpannerInterval(int months, int days, long seconds, int nanoseconds)
        {
            Months = months;
            Days = days;
            Seconds = seconds;
            Nanoseconds = Nanos.Check(nanoseconds);
        }

        /// <summary>An interval that has only a time part.</summary>
        public SpannerInterval(TimeSpan time)
        {
            long ticks;
            long seconds = Math.DivRem(time.Ticks, TimeSpan.TicksPerSecond, out ticks);
            Months = 0;
            Days = 0;
            Seconds = ticks < 0 ? seconds - 1 : seconds;
            Nanoseconds = (int)(ticks < 0 ? ticks + TimeSpan.TicksPerSecond : ticks) * Nanos.PerTick;
        }

        public int Months { get; }

        public int Days { get; }

        /// <summary>The time part in seconds, rounded down: -1.5 s is -2 here and 500,000,000 nanoseconds.</summary>
        public long Seconds { get; }

        /// <summary>Nanoseconds after <see cref="Seconds"/>: 0 to 999,999,999.</summary>
        public int Nanoseconds { get; }

        public static bool operator ==(SpannerInterval left, SpannerInterval right) => left.Equals(right);

        public static bool operator !=(SpannerInterval left, SpannerInterval right) => !left.Equals(right);

        /// <summary>The length with days of 24 hours, rounded down to 100 nanoseconds.</summary>
        /// <exception cref="InvalidCastException">The interval has months, which have no fixed length.</exception>
        public TimeSpan ToTimeSpan()
        {
            if (Months != 0)
            {
                throw new InvalidCastException("An INTERVAL with months is no TimeSpan. Read it as a SpannerInterval.");
            }
            return new TimeSpan(
                checked(Days * TimeSpan.TicksPerDay + Seconds * TimeSpan.TicksPerSecond + Nanoseconds / Nanos.PerTick));
        }

        public bool Equals(SpannerInterval other) =>
            Months == other.Months && Days == other.Days && Seconds == other.Seconds && Nanoseconds == other.Nanoseconds;

        public override bool Equals([AllowNull] object obj) => obj is SpannerInterval && Equals((SpannerInterval)obj);

        public override int GetHashCode() => unchecked(((Months * 31 + Days) * 31 + Seconds.GetHashCode()) * 31 + Nanoseconds);

        /// <summary>ISO 8601 text, such as <c>P14M-3DT-1.5S</c>.</summary>
        public override string ToString()
        {
            decimal seconds = Seconds + Nanoseconds / (decimal)Nanos.PerSecond;
            return FormattableString.Invariant($"P{Months}M{Days}DT{seconds:0.#########}S");
        }
    }
}
