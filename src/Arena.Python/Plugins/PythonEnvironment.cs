using Arena.Hosting;
using Arena.Toolkit;

namespace Arena.Python;

/// <summary>
/// An environment with Gymnasium's interface. One whose table says all about it is played from that table, at the speed
/// of any model. Any other takes each step in Python.
/// </summary>
internal abstract class PythonEnvironment : ITabularEnvironment, IDisposable
{
    private readonly ITabularEnvironment inner;

    protected PythonEnvironment(PythonEnvironmentOptions options, IRunCache cache, RandomSource random)
    {
        var found = options.Handshake;
        var settings = new SspEnvironmentOptions
        {
            StepLimit = options.StepLimit ?? found.Get<int?>("stepLimit"),
            HiddenCosts = options.HiddenCosts,
            GiveUp = options.GiveUp,
        };
        inner = found.Get<bool>("tableSaysAll")
            ? new SspEnvironment(() => ModelOf(found)!, settings, cache, random)
            : new PipedEnvironment(options, settings, cache, random);
    }

    public TabularProblem Problem => inner.Problem;

    public SspModel? Model => inner.Model;

    /// <summary>Null if the environment has no table that can be used.</summary>
    public static SspModel? ModelOf(Handshake found)
    {
        if (found.Get<double[][][][]>("table") is not { } table)
        {
            return null;
        }

        var builder = new SspModelBuilder();
        foreach (var actions in table)
        {
            builder.AddState();
            foreach (var outcomes in actions)
            {
                builder.AddAction();
                Array.ForEach(outcomes, outcome => builder.AddOutcome((int)outcome[0], outcome[1], outcome[2]));
            }
        }

        var stateNames = found.List("stateNames");
        var actionNames = found.List("actionNames");
        var labels = new SspLabels
        {
            State = state => stateNames.ElementAtOrDefault(state) ?? $"{state}",
            Action = (_, action) => actionNames.ElementAtOrDefault(action) ?? $"{action}",
            StateFeatures = FeaturesOf(found),
        };
        var starts = found.Get<double[][]>("starts")!.Select(start => ((int)start[0], start[1]));
        return builder.Build(starts, labels).WithEndingShift(found.Get<double>("bonus"));
    }

    /// <summary>The environment's own, or else the parts of its tuples, of which the last counts fastest.</summary>
    public static StateFeatures? FeaturesOf(Handshake found)
    {
        if (found.Get<double[][]>("features") is { } rows)
        {
            var items = found.List("featureNames")
                .Select((name, k) => new Feature(name, rows.Min(row => row[k]), rows.Max(row => row[k])));
            return StateFeatures.Dense(items, state => rows[state]);
        }

        if (found.Get<int[][]>("parts") is not { } parts)
        {
            return null;
        }

        double[] ValuesOf(int state)
        {
            var values = new double[parts.Length];
            for (var k = parts.Length - 1; k >= 0; k--)
            {
                state = Math.DivRem(state, parts[k][1], out var position);
                values[k] = parts[k][0] + position;
            }

            return values;
        }

        return StateFeatures.Dense(
            parts.Select((part, k) => new Feature($"part {k}", part[0], part[0] + part[1] - 1)), ValuesOf);
    }

    public int Reset(int episode) => inner.Reset(episode);

    public Step<int> Step(int action) => inner.Step(action);

    public void Dispose() => (inner as IDisposable)?.Dispose();
}

/// <summary>Tests a learner on the problems that most learners are first written for.</summary>
[Environment("gymnasium", "An environment of Gymnasium's with discrete spaces. A transition table gives exact regret.")]
internal sealed class GymnasiumEnvironment : PythonEnvironment
{
    public GymnasiumEnvironment(GymnasiumOptions options, IRunCache cache, RandomSource random, IWarnings warnings)
        : base(options, cache, random)
    {
        if (cache.GetOrCreate(() => options.Handshake.Get<string>("tableFault") ?? "") is [_, ..] fault)
        {
            warnings.Warn($"Agents on {options.Id} are ranked by cost, because {fault}.");
        }
    }
}

/// <summary>Tests a learner on the user's own problem, who can mend a table that is wrong.</summary>
[Environment("python-environment", "An environment in a Python file. Name the file itself with use.")]
internal sealed class FileEnvironment(FileEnvironmentOptions options, IRunCache cache, RandomSource random)
    : PythonEnvironment(WithSoundTable(options), cache, random)
{
    private static FileEnvironmentOptions WithSoundTable(FileEnvironmentOptions options) =>
        options.Handshake.Get<string>("tableFault") is { } fault
            ? throw new InputException($"{fault}. Mend it, or leave P out to rank agents by cost.")
            : options;
}
