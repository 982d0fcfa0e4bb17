using System.CommandLine;
using Arena.Hosting;

namespace Arena.Cli.Commands;

/// <summary>The model file of a command, and the flags that say how to read it.</summary>
internal sealed class ModelArguments
{
    private readonly Argument<string> path = new("model") { Description = "The model file." };
    private readonly Func<ParseResult, ModelRequest> request;
    private readonly Func<ParseResult, string[]> plugins;
    private readonly Func<ParseResult, double?> giveUp;

    public ModelArguments(Command command)
    {
        command.Add(path);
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
        var model = host.ModelFiles.Read(parsed.GetRequiredValue(path), request(parsed));
        try
        {
            action(giveUp(parsed) is { } paid ? WithGiveUp(model, paid) : model, host);
        }
        catch (InputException fault)
        {
            throw new InputException($"{parsed.GetValue(path)}: {fault.Message}");
        }
    }

    private static SspModel WithGiveUp(Model model, double cost) => model is SspModel ssp
        ? ssp.WithGiveUp(cost)
        : throw new InputException("--give-up is for an SSP, and this is a positive system.");
}
