using Arena.Engine;
using Arena.Hosting;
using Arena.Results;
using Arena.Tournaments.Jobs;

namespace Arena.Tournaments.Workers;

/// <summary>The first byte of each message from a worker. The host sends the setup, and then jobs.</summary>
internal enum Reply : byte
{
    /// <summary>A run follows.</summary>
    Run,

    /// <summary>An environment's facts follow.</summary>
    Facts,

    /// <summary>A run follows that stands if the worker is lost before it sends the run for good.</summary>
    Provisional,

    Warning,

    Note,

    /// <summary>The environment is faulty, for the reason that follows; the worker is still usable.</summary>
    Refused,

    /// <summary>The worker passed the limit that follows, and must be killed.</summary>
    Abandoned,

    /// <summary>The worker can play no further run cleanly, and must be replaced.</summary>
    NeedsRestart,

    Done,
}

/// <summary>
/// What passes between a worker and its host, which are always the same build. It is written by hand, as starting a
/// serializer would take a worker longer than all the rest of its start.
/// </summary>
internal static class WorkerProtocol
{
    public static void Write(this BinaryWriter writer, WorkerSetup setup)
    {
        writer.WriteList(setup.PluginFolders, writer.Write);
        writer.Write(setup.SolutionFolder);
        writer.Write(setup.Limits.StepTimeout);
        writer.Write(setup.Limits.RunTimeout);
        writer.Write(setup.Limits.Memory);
        writer.Write(setup.Limits.GiveUpAfter);
    }

    public static WorkerSetup ReadSetup(this BinaryReader reader) => new(
        reader.ReadList(reader.ReadString),
        reader.ReadString(),
        new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadInt32(), reader.ReadInt32()));

    public static void Write(this BinaryWriter writer, Job job)
    {
        writer.Write(job.Environment);
        writer.WriteList<Entry>(job.Agent is null ? [] : [job.Agent], writer.Write);
        writer.Write(job.Seed);
        writer.Write(job.Episodes);
        writer.Write(job.IsContinuing);
        writer.Write(job.LogEpisodes);
        writer.Write((int)job.Variation);
        writer.Write(job.StopsAtLastStep);
        writer.Write((int)job.Coupling);
        writer.Write((int)job.Questions);
        writer.WriteList(job.Runs, writer.Write);
        writer.WriteOptional(job.Trace, trace =>
        {
            writer.Write(trace.Path);
            writer.Write(trace.Steps.FirstEpisode);
            writer.Write(trace.Steps.LastEpisode);
            writer.Write(trace.Steps.OnlyWithRegret);
            writer.Write(trace.Steps.Most);
        });
    }

    public static Job ReadJob(this BinaryReader reader) => new()
    {
        Environment = reader.ReadEntry(),
        Agent = reader.ReadList(reader.ReadEntry).FirstOrDefault(),
        Seed = reader.ReadInt64(),
        Episodes = reader.ReadInt32(),
        IsContinuing = reader.ReadBoolean(),
        LogEpisodes = reader.ReadBoolean(),
        Variation = (Variation)reader.ReadInt32(),
        StopsAtLastStep = reader.ReadBoolean(),
        Coupling = (Coupling)reader.ReadInt32(),
        Questions = (Question)reader.ReadInt32(),
        Runs = reader.ReadList(reader.ReadInt32),
        Trace = reader.ReadOptional(() => new TraceRequest(
            reader.ReadString(),
            new(reader.ReadInt32(), reader.ReadInt32(), reader.ReadBoolean(), reader.ReadInt64()))),
    };

    public static void Write(this BinaryWriter writer, EnvironmentFacts facts)
    {
        writer.Write(facts.Kind);
        writer.Write(facts.Observation!);
        writer.Write(facts.States);
        writer.Write(facts.Choices);
        writer.Write(facts.StepLimit);
        writer.Write(facts.StartValue ?? double.NaN);
        writer.Write(facts.GiveUpCost ?? double.NaN);
        writer.WriteList(facts.RandomRegrets!, writer.Write);
        writer.WriteOptional(facts.Arrival, trial =>
        {
            writer.Write(trial.Episodes);
            writer.Write(trial.Truncated);
            writer.Write(trial.MeanCost);
        });
        writer.Write(facts.PrematureEpisodes);
        writer.WriteList(facts.Hardness!, measure =>
        {
            writer.Write(measure.Name);
            writer.Write(measure.Value);
        });
        writer.Write(facts.ModelCount);
        writer.Write(facts.ModelHash);
        writer.WriteList(facts.Pairs, pair =>
        {
            writer.Write(pair.State ?? "");
            writer.Write(pair.Action ?? "");
            writer.Write(pair.Cell);
        });
        writer.WriteList(facts.Map, writer.Write);
        writer.WriteOptional(facts.Optimal, optimal =>
        {
            writer.Write(optimal.Model);
            writer.WriteList(optimal.States, writer.Write);
            writer.WriteList(optimal.Gaps, writer.Write);
            writer.WriteList(optimal.Best, writer.Write);
            writer.Write(optimal.Moves);
        });
    }

    public static EnvironmentFacts ReadFacts(this BinaryReader reader) => new()
    {
        Kind = reader.ReadString(),
        Observation = reader.ReadString(),
        States = reader.ReadInt32(),
        Choices = reader.ReadInt32(),
        StepLimit = reader.ReadInt32(),
        StartValue = reader.ReadDouble() is var value and not double.NaN ? value : null,
        GiveUpCost = reader.ReadDouble() is var cost and not double.NaN ? cost : null,
        RandomRegrets = reader.ReadList(reader.ReadDouble),
        Arrival = reader.ReadOptional(() =>
            new OptimalArrival(reader.ReadInt32(), reader.ReadInt32()) { MeanCost = reader.ReadDouble() }),
        PrematureEpisodes = reader.ReadInt32(),
        Hardness = reader.ReadList(() => new Hardness(reader.ReadString(), reader.ReadDouble())),
        ModelCount = reader.ReadInt32(),
        ModelHash = reader.ReadString(),
        Pairs =
            reader.ReadList(() => new StateActionPair(reader.ReadString(), reader.ReadString(), reader.ReadInt32())),
        Map = reader.ReadList(reader.ReadString),
        Optimal = reader.ReadOptional(() => new OptimalChoices(
            Model: reader.ReadString(),
            States: reader.ReadList(reader.ReadInt32),
            Gaps: reader.ReadList(reader.ReadSingle),
            Best: reader.ReadList(reader.ReadInt32),
            Moves: reader.ReadString())),
    };

    public static void Write(this BinaryWriter writer, PackedRun packed)
    {
        var run = packed.Result;
        writer.Write(run.Run);
        writer.Write((byte)run.Status);
        writer.Write(run.Cause);
        writer.Write(run.Unchosen);
        writer.WriteBytes(run.Measures.Pack(Measure.All));
        writer.Write(packed.Inputs.Text);
        writer.WriteBytes(packed.Detail);
    }

    public static PackedRun ReadRun(this BinaryReader reader)
    {
        var run = new RunResult(reader.ReadInt32(), (RunStatus)reader.ReadByte())
        {
            Cause = reader.ReadString(),
            Unchosen = reader.ReadInt64(),
        };
        run.Measures.Unpack(reader.ReadBytes());
        var inputs = new InputSet(reader.ReadString());
        return new(run, reader.ReadBytes()) { Inputs = inputs };
    }

    private static void WriteBytes(this BinaryWriter writer, byte[] bytes)
    {
        writer.Write(bytes.Length);
        writer.Write(bytes);
    }

    private static byte[] ReadBytes(this BinaryReader reader)
    {
        var bytes = GC.AllocateUninitializedArray<byte>(reader.ReadInt32());
        reader.BaseStream.ReadExactly(bytes);
        return bytes;
    }

    private static void Write(this BinaryWriter writer, Entry entry)
    {
        writer.Write(entry.Name);
        writer.Write((int)entry.Source);
        writer.WriteList<PluginInfo>(entry.Plugin is null ? [] : [entry.Plugin], plugin =>
        {
            writer.Write((int)plugin.Role);
            writer.Write(plugin.Name);
            writer.Write(plugin.Description);
            writer.Write(plugin.Path);
            writer.WriteList(plugin.Types, writer.Write);
        });
        writer.WriteList(entry.Options, option =>
        {
            writer.Write(option.Key);
            writer.WriteList(option.Value, writer.Write);
        });
        writer.Write(entry.ContentHash);
        writer.WriteOptional(entry.View, view =>
        {
            writer.Write((int)view.Kind);
            writer.Write(view.Horizon ?? 0);
            writer.Write(view.MaxCost ?? 0);
        });
    }

    private static Entry ReadEntry(this BinaryReader reader) => new(
        reader.ReadString(), (EntrySource)reader.ReadInt32())
    {
        Plugin = reader.ReadList(reader.ReadPluginInfo).FirstOrDefault(),
        Options =
            new(reader.ReadList(() => KeyValuePair.Create(reader.ReadString(), reader.ReadList(reader.ReadString)))),
        ContentHash = reader.ReadString(),
        View = reader.ReadOptional(() => new ViewRequest(
            (ViewKind)reader.ReadInt32(),
            reader.ReadInt32() is > 0 and var horizon ? horizon : null,
            reader.ReadDouble() is > 0 and var maxCost ? maxCost : null)),
    };

    private static PluginInfo ReadPluginInfo(this BinaryReader reader) => new(
        (PluginRole)reader.ReadInt32(),
        Name: reader.ReadString(),
        Description: reader.ReadString(),
        Path: reader.ReadString(),
        Types: reader.ReadList(reader.ReadString));

    private static void WriteOptional<T>(this BinaryWriter writer, T? item, Action<T> write)
        where T : class => writer.WriteList(item is null ? [] : [item], write);

    private static T? ReadOptional<T>(this BinaryReader reader, Func<T> read)
        where T : class => reader.ReadList(read).FirstOrDefault();

    private static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    private static T[] ReadList<T>(this BinaryReader reader, Func<T> read)
    {
        var items = new T[reader.ReadInt32()];
        for (var k = 0; k < items.Length; k++)
        {
            items[k] = read();
        }

        return items;
    }
}
