using Arena.Tournaments.Results;

namespace Arena.Tournaments.Workers;

/// <summary>The first byte of each message from a worker. The host sends only JSON strings: the setup, then jobs.</summary>
internal enum Reply : byte
{
    /// <summary>A run follows, in the form of <see cref="Wire"/>.</summary>
    Run,

    /// <summary>An environment's facts follow as JSON.</summary>
    Facts,

    Warning,

    /// <summary>The survey failed for the reason that follows; the worker is still usable.</summary>
    Refused,

    /// <summary>The worker passed the limit that follows, and must be killed.</summary>
    Abandoned,

    Done,
}

/// <summary>A run on the pipe between a worker and its host, which are always the same build.</summary>
internal static class Wire
{
    public static void Write(BinaryWriter writer, PackedRun packed)
    {
        var run = packed.Result;
        writer.Write(run.Run);
        writer.Write((byte)run.Status);
        writer.Write(run.Cause);
        writer.Write(run.Steps);
        writer.Write(run.Cost);
        writer.Write(run.Regret);
        writer.Write(run.Realized);
        writer.Write(run.RegretAtHalf);
        writer.Write(run.LateRegret);
        writer.Write(run.Truncated);
        writer.Write(run.Stalled);
        writer.Write(run.Seconds);
        writer.Write(packed.Detail.Length);
        writer.Write(packed.Detail);
    }

    public static PackedRun ReadRun(BinaryReader reader)
    {
        var run = new RunResult(reader.ReadInt32(), (RunStatus)reader.ReadByte())
        {
            Cause = reader.ReadString(),
            Steps = reader.ReadInt64(),
            Cost = reader.ReadDouble(),
            Regret = reader.ReadDouble(),
            Realized = reader.ReadDouble(),
            RegretAtHalf = reader.ReadDouble(),
            LateRegret = reader.ReadDouble(),
            Truncated = reader.ReadInt32(),
            Stalled = reader.ReadInt32(),
            Seconds = reader.ReadDouble(),
        };
        var detail = GC.AllocateUninitializedArray<byte>(reader.ReadInt32());
        reader.BaseStream.ReadExactly(detail);
        return new(run, detail);
    }
}
