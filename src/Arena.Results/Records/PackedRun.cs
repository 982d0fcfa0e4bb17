using System.Runtime.InteropServices;

namespace Arena.Results;

/// <summary>
/// A run with its detail as bytes, which pass from worker to store unopened. The bytes are part of the store's format:
/// two curves as <see cref="CurveBytes"/>, little-endian arrays, each after its length as an int32, then any
/// <see cref="LatePolicy"/>, and last any <see cref="Trajectory"/>. Before a trajectory, a policy with no model stands
/// for none.
/// </summary>
internal sealed record PackedRun(RunResult Result, byte[] Detail)
{
    /// <summary>What a finished run depended on beyond its key.</summary>
    public InputSet Inputs { get; init; } = InputSet.Empty;

    public static PackedRun Of(RunResult result)
    {
        if (result.Detail is not { } detail)
        {
            return new(result, []);
        }

        using var bytes = new MemoryStream(
            16
                + (16 * detail.Regret.Length)
                + (8 * detail.Pairs.Length)
                + (detail.Late is null ? 0 : 16 + (2 * detail.Late.Pairs.Length))
                + (detail.Diagnostics.Length * (64 + (4 * detail.Regret.Length)))
        );
        using var writer = new BinaryWriter(bytes);
        CurveBytes.Write(writer, detail.Regret);
        CurveBytes.Write(writer, detail.Realized);
        Write(writer, detail.Pairs);
        writer.Write(detail.Diagnostics.Length);
        foreach (var (name, values) in detail.Diagnostics)
        {
            writer.Write(name);
            Write(writer, values);
        }

        if (detail.Late is not null || detail.Trajectory is not null)
        {
            Write(writer, detail.Late ?? new(Model: "", []));
        }

        if (detail.Trajectory is { } trajectory)
        {
            Write(writer, trajectory);
        }

        return new(result with { Detail = null }, bytes.ToArray());
    }

    /// <exception cref="InputException">The bytes are damaged.</exception>
    public RunResult Unpack()
    {
        try
        {
            return Detail.Length == 0 ? Result : ReadDetail();
        }
        catch (Exception error)
            when (error is IOException or ArgumentException or IndexOutOfRangeException or FormatException)
        {
            throw new InputException($"The results are damaged: the curves of a run {Result.Run} cannot be read.");
        }
    }

    /// <summary>No list has more items than its detail has half bytes.</summary>
    private static int Bounded(BinaryReader reader, int length) =>
        (uint)length <= 2 * reader.BaseStream.Length ? length : throw new EndOfStreamException();

    private double[] ReadCurve(BinaryReader reader)
    {
        var stream = reader.BaseStream;
        if (BitConverter.ToInt32(Detail, (int)stream.Position) >= 0)
        {
            return Read<double>(reader);
        }

        var curve = new double[Bounded(reader, ~reader.ReadInt32())];
        stream.Position += CurveBytes.Read(Detail.AsSpan((int)stream.Position), curve);
        return curve;
    }

    private RunResult ReadDetail()
    {
        using var reader = new BinaryReader(new MemoryStream(Detail));
        var regret = ReadCurve(reader);
        var realized = ReadCurve(reader);
        var pairs = Read<PairRegret>(reader);
        var diagnostics = new DiagnosticCurve[Bounded(reader, reader.ReadInt32())];
        for (var k = 0; k < diagnostics.Length; k++)
        {
            diagnostics[k] = new(reader.ReadString(), Read<float>(reader));
        }

        var late = reader.BaseStream.Position < Detail.Length ? ReadLatePolicy(reader) : null;
        return Result with
        {
            Detail = new(regret, realized, diagnostics, pairs)
            {
                Late = late is { Model: "" } ? null : late,
                Trajectory = reader.BaseStream.Position < Detail.Length ? ReadTrajectory(reader) : null,
            },
        };
    }

    private static void Write(BinaryWriter writer, Trajectory trajectory)
    {
        Write(writer, trajectory.Steps);
        writer.Write(trajectory.Signals.Length);
        foreach (var signal in trajectory.Signals)
        {
            writer.Write(signal.Name);
            writer.Write(signal.IsInput);
            Write(writer, signal.Values);
            Write(writer, signal.Optimal);
        }
    }

    private static Trajectory ReadTrajectory(BinaryReader reader)
    {
        var steps = Read<int>(reader);
        var signals = new Signal[Bounded(reader, reader.ReadInt32())];
        for (var k = 0; k < signals.Length; k++)
        {
            signals[k] = new(reader.ReadString(), reader.ReadBoolean(), Read<float>(reader), Read<float>(reader));
        }

        return new(steps, signals);
    }

    /// <summary>Each pair is written as its distance from the one before, which mostly takes one byte.</summary>
    private static void Write(BinaryWriter writer, LatePolicy late)
    {
        writer.Write(late.Model);
        writer.Write7BitEncodedInt(late.Pairs.Length);
        var previous = 0;
        foreach (var pair in late.Pairs)
        {
            writer.Write7BitEncodedInt(pair - previous);
            previous = pair;
        }
    }

    private static LatePolicy ReadLatePolicy(BinaryReader reader)
    {
        var model = reader.ReadString();
        var pairs = new int[Bounded(reader, reader.Read7BitEncodedInt())];
        var pair = 0;
        for (var k = 0; k < pairs.Length; k++)
        {
            pair += reader.Read7BitEncodedInt();
            pairs[k] = pair;
        }

        return new(model, pairs);
    }

    private static void Write<T>(BinaryWriter writer, T[] values)
        where T : unmanaged
    {
        writer.Write(values.Length);
        writer.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    private static T[] Read<T>(BinaryReader reader)
        where T : unmanaged
    {
        var values = GC.AllocateUninitializedArray<T>(Bounded(reader, reader.ReadInt32()));
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
