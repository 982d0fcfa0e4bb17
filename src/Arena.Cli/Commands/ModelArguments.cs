using System.CommandLine;
using Arena.Engine;
using Arena.Hosting;

namespace Arena.Cli.Commands;

/// <summary>The model of a command, from a file or an environment, and the flags that say how to get it.</summary>
internal sealed class ModelArguments
{
    private readonly Argument<string> path = new("model")
    {
        Description = "A model file, or an environment's name or file.",
    };

    private readonly Func<ParseResult, Dictionary<string, string>> options;
    private readonly Func<ParseResult, int?> episodes;
    private readonly Func<ParseResult, ModelRequest> request;
    private readonly Func<ParseResult, string[]> plugins;
    private readonly Func<ParseResult, double?> giveUp;

    public ModelArguments(Command command)
    {
        command.Add(path);
        options = command.FormatOptions("KEY=VALUE, for an option of the environment or the file's format.");
        episodes = command.Flag<int?>("--episodes", "The length of a run, for an environment that depends on it.");
        var goals = command.RepeatedFlag("--goal", "A goal state or label, or the JANI property whose target it is.");
        var starts = command.RepeatedFlag("--start", "A start state.");
        var rewards = command.RepeatedFlag("--reward", "A reward file, or a DRN reward model.");
        var labels = command.Flag<string>("--labels", "The label file of an explicit model.");
        var property =
            command.Flag<string>("--property", "The property of a JANI model that gives its goal and costs.");
        var constants = command.RepeatedFlag("--constant", "NAME=VALUE, for an open constant of a JANI model.");
        var domain = command.Flag<string>("--domain", "The domain file of a PPDDL problem.");
        var problem = command.Flag<string>("--problem", "The PPDDL problem, in a file that has several.");
        giveUp = command.Flag<double?>("--give-up", "The cost of an extra action that ends the episode in any state.");
        plugins = command.PluginFolders();
        request = parsed => new()
        {
            Goals = goals(parsed),
            Rewards = rewards(parsed),
            LabelFile = labels(parsed),
            Property = property(parsed),
            Constants = constants(parsed),
            DomainFile = domain(parsed),
            Problem = problem(parsed),
            Starts = [.. starts(parsed).Select(name => (name, 1.0))],
        };
    }

    /// <summary>Reads the model and acts on it. A fault found later is given the file's name.</summary>
    public void Use(ParseResult parsed, Action<Model, HostServices> action)
    {
        if (giveUp(parsed) is { } cost and not (>= 0 and < double.PositiveInfinity))
        {
            throw new InputException($"--give-up is {cost}, but must be a number of at least 0.");
        }

        using var host = new HostServices(PluginFolders.With(plugins(parsed)), new Messages(Console.Error));
        var named = parsed.GetRequiredValue(path);
        var model = IsEnvironment(named) ? ModelOfEnvironment(named, parsed, host) : ReadFile(named, parsed, host);
        try
        {
            action(giveUp(parsed) is { } paid ? WithGiveUp(model, paid) : model, host);
        }
        catch (InputException fault)
        {
            throw new InputException($"{parsed.GetValue(path)}: {fault.Message}");
        }
    }

    /// <summary>A model file has an extension, and no environment's name has one.</summary>
    private static bool IsEnvironment(string named) => !Path.HasExtension(named)
        || SourceFiles.IsOne(named)
        || named.EndsWith(".dll", StringComparison.OrdinalIgnoreCase);

    private Model ReadFile(string file, ParseResult parsed, HostServices host) =>
        host.ModelFiles.Read(file, request(parsed) with { Options = options(parsed) });

    private Model ModelOfEnvironment(string use, ParseResult parsed, HostServices host)
    {
        if (request(parsed) is not { Goals: [], Starts: [], Rewards: [], Constants: [] } asked
            || (asked.LabelFile ?? asked.Property ?? asked.DomainFile ?? asked.Problem) is not null)
        {
            throw new InputException($"{use} is an environment, so give its options with --with KEY=VALUE.");
        }

        var environment = new PluginRequest(use, use) { With = OptionText.ToMap(options(parsed), "--with") };
        var setup = episodes(parsed) switch
        {
            null => new RunSetup(),
            > 0 and var count => new() { Episodes = count },
            var count => throw new InputException($"--episodes is {count}, but must be at least 1."),
        };
        using var run = StandaloneRuns.OfPlugin(environment, setup, host, kind: null);
        return run.FirstModel() ?? throw new InputException($"{use} states no model.");
    }

    private static SspModel WithGiveUp(Model model, double cost) => model is SspModel ssp
        ? ssp.WithGiveUp(cost)
        : throw new InputException("--give-up is for an SSP, and this is a positive system.");
}
