namespace Crowfoot.Data.Internal
{
    internal enum FrameType : byte
    {
        Startup = 0x01,
        Execute = 0x02,
        Describe = 0x03,
        ExecuteBatch = 0x04,
        Begin = 0x05,
        Commit = 0x06,
        Rollback = 0x07,
        Mutate = 0x08,
        Reset = 0x09,
        Ping = 0x0A,
        Close = 0x0B,
        Cancel = 0x10,
        CloseResult = 0x11,
        Credit = 0x12,
        Status = 0x80,
        Ready = 0x81,
        Columns = 0x82,
        Rows = 0x83,
        Done = 0x84,
        BatchResult = 0x85,
        CommitResult = 0x86,
        Description = 0x87,
    }
}
