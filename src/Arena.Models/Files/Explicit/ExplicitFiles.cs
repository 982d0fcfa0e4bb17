using System.Text.RegularExpressions;

namespace Arena.Models.Files;

/// <summary>Reads the explicit files of PRISM and Storm: transitions (.tra), labels (.lab) and rewards.</summary>
internal sealed partial class ExplicitFiles(string path, IWarnings warnings)
{
    private readonly LabelledProcess process = new(path, warnings);

    /// <summary>PRISM starts each file with its sizes. Storm's rewards have no header.</summary>
    private bool prism;

    /// <summary>The columns that name a transition: 2 in a Markov chain, and 3 with a choice.</summary>
    private int keyWidth;

    public SspModel Read(ModelRequest request)
    {
        ReadTransitions();
        var labels = request.LabelFile ?? Companions.Labels(path);
        string[] labelFiles = request.LabelFile is not null || File.Exists(labels) ? [labels] : [];
        var rewards = request.Rewards.Count > 0 ? request.Rewards : FindRewards();
        Array.ForEach(labelFiles, ReadLabels);
        foreach (var file in rewards)
        {
            ReadRewards(file);
        }

        if (labelFiles.Length + rewards.Count > 0)
        {
            var names = string.Join(", ", labelFiles.Concat(rewards).Select(Path.GetFileName));
            warnings.Warn($"{path} was read with {names}.{(rewards.Count > 1 ? " The rewards add up." : "")}");
        }

        return process.ToSsp(request);
    }

    [GeneratedRegex(@"^\s*#\s*Transitions \((?!(MDP|DTMC)\))(.+)\)")]
    private static partial Regex OtherModelType();

    [GeneratedRegex("""(\d+)="([^"]*)"\s*""")]
    private static partial Regex LabelDeclaration();

    private static void RequireCount(SourceLine header, int found)
    {
        var stated = header.Index(header.Words()[^1], "the number of rows", ModelLimits.MostOutcomes);
        if (stated != found)
        {
            throw header.Fault($"the header promises {stated} rows, but {found} follow.");
        }
    }

    private string[] FindRewards() => Companions.Rewards(path) is { Count: > 1 } structures
        ? throw new InputException($"{path}: there are several reward structures. Choose with --reward or rewards: "
            + $"{string.Join(", ", structures.SelectMany(files => files).Select(Path.GetFileName))}.")
        : [.. Companions.Rewards(path).SelectMany(files => files)];

    private void ReadTransitions()
    {
        SourceLine header = default;
        var rows = 0;
        var lastState = ModelLimits.MostStates - 1;
        foreach (var line in SourceLine.Read(path, warnings))
        {
            if (line.StartsWith("#"))
            {
                if (OtherModelType().IsMatch(line.Text))
                {
                    throw line.Fault("only an MDP or a DTMC can be read.");
                }

                continue;
            }

            var words = line.Words();
            if (keyWidth == 0)
            {
                header = line;
                prism = words.Length > 1;
                keyWidth = (words.Length, words[0].ToUpperInvariant()) switch
                {
                    (1, "DTMC") or (2, _) => 2,
                    (1, "MDP") or (3, _) => 3,
                    _ => throw line.Fault("the header must be mdp or dtmc (Storm), or the model's sizes (PRISM)."),
                };
                if (prism)
                {
                    lastState = line.Index(words[0], "the number of states", ModelLimits.MostStates) - 1;
                    process.DeclareStates(lastState + 1);
                }

                continue;
            }

            var key = Key(line, words, lastState, maxWords: keyWidth + 2);
            if (words[keyWidth].StartsWith('['))
            {
                throw line.Fault(LabelledProcess.IntervalFault);
            }

            process.Add(line, key, process.Probability(line, words[keyWidth]), 0);
            if (words.Length > keyWidth + 1)
            {
                process.NameAction(key.State, key.Choice, double.TryParse(words[^1], out _)
                    ? throw line.Fault($"the row has one number too many: \"{words[^1]}\" is no action name.")
                    : words[^1]);
            }

            rows++;
        }

        if (prism)
        {
            RequireCount(header, rows);
        }
    }

    private (int State, int Choice, int Next) Key(SourceLine line, string[] words, int lastState, int maxWords) =>
        words.Length <= keyWidth || words.Length > maxWords
            ? throw line.Fault($"the row has {words.Length} entries, but must give a state, "
                + $"{(keyWidth == 3 ? "a choice, " : "")}a next state and a number.")
            : (line.Index(words[0], "the state", lastState),
                keyWidth == 3 ? line.Index(words[1], "the choice", ModelLimits.MostOutcomes) : 0,
                line.Index(words[keyWidth - 1], "the next state", lastState));

    private void ReadLabels(string file)
    {
        // What a row writes for each label: its number in PRISM, its name in Storm.
        var declared = new Dictionary<string, string>();
        var declaring = false;
        foreach (var line in SourceLine.Read(file, warnings))
        {
            if (line.StartsWith("#"))
            {
                declaring = line.StartsWith("#DECLARATION") || (declaring && !line.StartsWith("#END"));
            }
            else if (declaring || LabelDeclaration().IsMatch(line.Text))
            {
                var labels = declaring
                    ? line.Words().Select(word => (word, word))
                    : LabelDeclaration().Matches(line.Text).Select(m => (m.Groups[1].Value, m.Groups[2].Value));
                foreach (var (written, name) in labels)
                {
                    declared[written] = name;
                    process.DeclareLabel(name);
                }
            }
            else
            {
                var words = line.Words();
                var state = line.Index(words[0].TrimEnd(':'), "the state", process.StateCount - 1);
                foreach (var word in words.Skip(1))
                {
                    process.Label(
                        declared.GetValueOrDefault(word) ?? throw line.Fault($"the label \"{word}\" is not declared."),
                        state);
                }
            }
        }
    }

    private void ReadRewards(string file)
    {
        process.HasCosts = true;
        SourceLine? header = null;
        var rows = 0;
        var width = 0;
        foreach (var line in SourceLine.Read(file, warnings).Where(line => !line.StartsWith("#")))
        {
            if (prism && header is null)
            {
                header = line;
                continue;
            }

            var words = line.Words();
            width = rows == 0 ? words.Length : width;
            rows++;
            if (words.Length != width)
            {
                throw line.Fault($"the row has {words.Length} entries, but the first has {width}.");
            }

            var cost = line.Nonnegative(words[^1], "the reward");
            if (width == 2)
            {
                process.AddStateCost(line.Index(words[0], "the state", process.StateCount - 1), cost);
            }
            else if (!process.TryAddCost(Key(line, words, process.StateCount - 1, maxWords: keyWidth + 1), cost))
            {
                throw line.Fault($"{Path.GetFileName(path)} has no such transition.");
            }
        }

        if (header is { } sizes)
        {
            RequireCount(sizes, rows);
        }
    }
}
