namespace Crowfoot.Data
{
    /// <summary>How a mutation writes its rows.</summary>
    public enum MutationKind
    {
        /// <summary>Fails if the row exists.</summary>
        Insert = 1,

        /// <summary>Fails if the row is missing.</summary>
        Update = 2,

        /// <summary>An existing row keeps the columns that are not given.</summary>
        InsertOrUpdate = 3,

        /// <summary>An existing row is deleted first.</summary>
        Replace = 4,
    }
}
