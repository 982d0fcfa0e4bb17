using Arena.Hosting;

namespace Arena.Python;

internal enum Structure
{
    Unknown,
    Known,
}

internal sealed class PlantOptions : IPluginOptions, IReusesProcess
{
    [Option("The plant's file. Any other key is a parameter of its class.")]
    public FileInfo? File { get; init; }

    [Option("The program that runs it; by default ARENA_PYTHON, or the Python on PATH.")]
    public string Interpreter { get; init; } = Python.Interpreter.DefaultProgram;

    [Option("Steps after which an episode is truncated; by default the plant's step_limit.", Min = 1)]
    public int? StepLimit { get; init; }

    [Option("With known, agents are told which entries of A and B are not 0.")]
    public Structure Structure { get; init; }

    [Option("The plant's own options.")]
    public IReadOnlyDictionary<string, string> Own { get; init; } = new Dictionary<string, string>();

    public Handshake Handshake => field ??= Handshake.Of(Start(surveys: true));

    public IEnumerable<FileInfo> OtherFiles => Handshake.Files;

    public IReadOnlyDictionary<string, string> Versions => Handshake.Versions;

    public bool ReusesProcess => true;

    public ChildProcess Start(bool surveys) => Python.Interpreter.OfPackage(
        Interpreter, "environment", new { file = File!.FullName, options = Own, surveys, isPlant = true });

    public IEnumerable<(string Key, string Message)> Validate() =>
        File is null ? [("file", "it must name the plant's file.")] : Handshake.Faults;
}

/// <summary>
/// A positive system whose steps a subclass of arena.Plant takes. All that it does beyond its stated Ax + Bu is the
/// disturbance. With no A and B it has no model.
/// </summary>
[Environment(Name, "A positive system or its disturbance in a Python file. Name the file itself with use.")]
internal sealed class PythonPlant : IPositiveEnvironment, IDisposable
{
    public const string Name = "python-plant";

    /// <summary>The share of x0 at which the paper's episodes end.</summary>
    private const double DefaultStopShare = 0.04;

    private readonly EnvironmentChannel channel;
    private readonly PositiveModel stated;
    private readonly double[] disturbance;
    private double stop;
    private double[] state = [];

    public PythonPlant(
        PlantOptions options, IModelFiles files, IWarnings warnings, IRunCache cache, RandomSource random)
    {
        var found = options.Handshake;
        stated = cache.GetOrCreate(() => found.Get<string>("modelFile") is { } path
            ? Models.ModelConversion.ToPositive(files.Read(path, new()), warnings)
            : PlantMessage.Read(found.Get<string>("plant")!, options.File!.Name));
        Model = found.Get<bool>("hasModel") ? stated : null;
        if (options.Structure == Structure.Known && Model is null)
        {
            throw new InputException("a known structure needs the plant's A and B");
        }

        Problem = stated.Problem with
        {
            StepLimit = options.StepLimit ?? found.Get<int>("stepLimit"),
            IsStepLimitImposed = true,
            Structure = options.Structure == Structure.Known ? stated.Structure() : null,
        };
        stop = found.Get<double?>("stop") ?? DefaultStopShare * stated.Start.Sum();
        disturbance = new double[Problem.StateCount];
        channel = new(() => options.Start(surveys: false), cache, random);
    }

    public PositiveProblem Problem { get; }

    public PositiveModel? Model { get; }

    public ReadOnlySpan<double> Disturbance => disturbance;

    public void BeginContinuing() => stop = 0;

    public ReadOnlySpan<double> Reset(int episode)
    {
        var reply = channel.Ask(new { type = "reset", copy = channel.Copy, episode });
        return state = VectorIn(reply, "reset") ?? [.. stated.Start];
    }

    public Step<ReadOnlySpan<double>> Step(ReadOnlySpan<double> action)
    {
        var cost = Problem.Cost(state, action);
        if (!double.IsFinite(cost))
        {
            throw new InputException("the state has diverged");
        }

        var reply = channel.Ask(new { type = "step", copy = channel.Copy, x = state, u = action.ToArray() });
        var next = new double[state.Length];
        stated.Advance(state, action, next);
        var advanced = VectorIn(reply, "advance") ?? next;
        var added = VectorIn(reply, "disturbance");
        for (var i = 0; i < next.Length; i++)
        {
            disturbance[i] = advanced[i] - next[i] + (added?[i] ?? 0);
            next[i] = Math.Max(0, advanced[i] + (added?[i] ?? 0));
        }

        state = next;
        return next.Sum() < stop
            ? Arena.Step.Termination<ReadOnlySpan<double>>(next, cost)
            : Arena.Step.Transition<ReadOnlySpan<double>>(next, cost);
    }

    public void Dispose() => channel.Dispose();

    private double[]? VectorIn(System.Text.Json.JsonElement reply, string method) =>
        reply.Get<double[]>(method) is not { } vector ? null
        : vector.Length == Problem.StateCount ? vector
        : throw new InputException($"the plant's {method} gave {vector.Length} numbers, not {Problem.StateCount}");
}
