namespace Crowfoot.Data
{
    /// <summary>The kind of a <see cref="SpannerType"/>. The numbers are the protocol's tags.</summary>
    public enum SpannerTypeCode
    {
        Untyped = 0x00,
        Bool = 0x01,
        Int64 = 0x02,
        Float64 = 0x03,
        Timestamp = 0x04,
        Date = 0x05,
        String = 0x06,
        Bytes = 0x07,
        Array = 0x08,
        Struct = 0x09,
        Numeric = 0x0A,
        Json = 0x0B,
        Proto = 0x0D,
        Enum = 0x0E,
        Float32 = 0x0F,
        Interval = 0x10,
        Uuid = 0x11,
        PgNumeric = 0x40,
        PgJsonb = 0x41,
        PgOid = 0x42,

        /// <summary>The type of <see cref="SpannerValue.CommitTimestamp"/> alone.</summary>
        CommitTimestamp = 0x7F,
    }
}
