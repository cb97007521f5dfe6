using System;
using System.Globalization;

namespace Crowfoot.Data.Tests
{
    internal static class ValueTests
    {
        public static void EveryDecimalSurvivesANumeric()
        {
            var random = new Random(1);
            Func<int> word = () => random.Next(3) == 0 ? 0 : random.Next(int.MinValue, int.MaxValue);
            for (int i = 0; i < 2000; i++)
            {
                var value = new decimal(word() | 1, word(), word(), random.Next(2) == 0, (byte)random.Next(29));
                SpannerNumeric numeric = value;
                Check.Equal(value.ToString(CultureInfo.InvariantCulture), numeric.ToString());
                Check.Equal(decimal.GetBits(value), decimal.GetBits(numeric.ToDecimal()));
            }
            Check.Equal(decimal.MinValue, SpannerNumeric.Parse("-79228162514264337593543950335.000000000").ToDecimal());
            Check.Throws<OverflowException>(() => SpannerNumeric.Parse("79228162514264337593543950336").ToDecimal());
            Check.Throws<OverflowException>(() => SpannerNumeric.Parse("1e-29").ToDecimal());
        }

        public static void NumericsCompareByValue()
        {
            foreach (string text in new[] { "10", "10.00", "+1E1", ".1e+2", "100e-1", "10." })
            {
                Check.True(SpannerNumeric.Parse(text) == 10m, text + " is ten");
                Check.Equal(new SpannerNumeric(1, -1).GetHashCode(), SpannerNumeric.Parse(text).GetHashCode());
            }
            Check.Equal("0", default(SpannerNumeric).ToString());
            Check.Equal(-1, SpannerNumeric.Parse("-0.11").CompareTo(-0.1m));
            Check.Equal(1, SpannerNumeric.NaN.CompareTo(decimal.MaxValue));
            foreach (string text in new[] { "", "-", ".", "1,5", "1.2.3", "1e", "1e1e1", " 1", "--1", "1e999999999", "\u0661" })
            {
                Check.Throws<FormatException>(() => SpannerNumeric.Parse(text));
            }
        }

        public static void TimestampsAreReadAndWrittenAsRfc3339()
        {
            Check.Equal(new SpannerTimestamp(-3600, 1), SpannerTimestamp.Parse("1970-01-01T00:00:00.000000001+01:00"));
            Check.Equal("1969-12-31T23:59:59.5Z", new SpannerTimestamp(-1, 500000000).ToString());
            Check.Equal(-1, new SpannerTimestamp(-1, 9).CompareTo(default(SpannerTimestamp)));
            foreach (string text in new[] { "", "2024-02-30T00:00:00Z", "2024-01-01T00:00:00", "2024-01-01T00:00:00.1234567890Z" })
            {
                Check.Throws<FormatException>(() => SpannerTimestamp.Parse(text));
            }
            Check.Throws<ArgumentOutOfRangeException>(() => new SpannerTimestamp(253402300800, 0));
            Check.Throws<ArgumentOutOfRangeException>(() => new SpannerTimestamp(0, -1));
        }

        public static void AnIntervalIsATimeSpanOnlyWithoutMonths()
        {
            Check.Equal("P14M-3DT-1.5S", new SpannerInterval(14, -3, -2, 500000000).ToString());
            Check.Equal(TimeSpan.FromSeconds(86398.5), new SpannerInterval(0, 1, -2, 500000000).ToTimeSpan());
            Check.Equal(TimeSpan.FromTicks(-1), new SpannerInterval(TimeSpan.FromTicks(-1)).ToTimeSpan());
            Check.Throws<InvalidCastException>(() => new SpannerInterval(1, 0, 0, 0).ToTimeSpan(), "months");
        }
    }
}
