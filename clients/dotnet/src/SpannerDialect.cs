namespace Crowfoot.Data
{
    /// <summary>The SQL dialect of a database.</summary>
    public enum SpannerDialect
    {
        GoogleSql = 1,
        PostgreSql = 2,
    }
}
