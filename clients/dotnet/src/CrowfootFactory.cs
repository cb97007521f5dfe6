using System.Data.Common;

namespace Crowfoot.Data
{
    /// <summary>Makes the provider's objects, for <c>DbProviderFactories.RegisterFactory</c> and frameworks.</summary>
    public sealed class CrowfootFactory : DbProviderFactory
    {
        /// <summary>The one factory. ADO.NET finds this field by its name.</summary>
        public static readonly CrowfootFactory Instance = new CrowfootFactory();

        private CrowfootFactory()
        {
        }

        public override DbConnection CreateConnection() => new CrowfootConnection();

        public override DbCommand CreateCommand() => new CrowfootCommand();

        public override DbParameter CreateParameter() => new CrowfootParameter();

        public override DbConnectionStringBuilder CreateConnectionStringBuilder() => new CrowfootConnectionStringBuilder();

        public override DbDataAdapter CreateDataAdapter() => new Adapter();

        private sealed class Adapter : DbDataAdapter
        {
        }
    }
}
