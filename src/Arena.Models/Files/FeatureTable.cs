using Arena.Models.Text;

namespace Arena.Models.Files;

/// <summary>
/// Reads the features of a model from the table beside it. A row has a state, perhaps an action, and a number in each
/// other column. An empty cell is 0.
/// </summary>
internal sealed class FeatureTable(string path, SspModel model, IWarnings warnings)
{
    /// <summary>The numbers are kept dense, and so many take 400 MB.</summary>
    private const long MaxNumbers = 50_000_000;

    private const int StateColumn = 0;
    private const int ActionColumn = 1;
    private const int FirstFeatureColumn = 2;

    private readonly TabularProblem problem = model.Problem;
    private readonly DecimalMarks marks = new(path);

    /// <summary>maze.csv and maze.csv.gz have maze.features.csv.</summary>
    public static string PathBeside(string modelPath) =>
        Path.ChangeExtension(Gzip.WithoutSuffix(modelPath), ".features.csv");

    /// <summary>The model, with these features in place of any of their kind.</summary>
    public SspModel Read()
    {
        using var text = new StringReader(TextFile.Read(path, warnings).ReplaceLineEndings("\n"));
        using var table = new Table(text, path, ["state"], "action", keepsOthers: true);
        var rows = ReadRows(table);
        marks.RefuseAmbiguity();
        var items = table.OtherNames
            .Select((name, k) => new Feature(name, rows.Min(row => row[k]), rows.Max(row => row[k])));
        var pairs = problem;
        return model.Relabelled(table.HasOptional
            ? model.Labels with
            {
                PairFeatures = new(items, (state, action, vector) => vector.AddAll(rows[pairs.Pair(state, action)])),
            }
            : model.Labels with { StateFeatures = StateFeatures.Dense(items, state => rows[state]) });
    }

    private double[][] ReadRows(Table table)
    {
        var rows = new double[table.HasOptional ? problem.PairCount : problem.StateCount][];
        if (table.OtherNames.Count == 0 || (long)table.OtherNames.Count * rows.Length > MaxNumbers)
        {
            throw new InputException(
                $"{path}: there are {table.OtherNames.Count} columns of features, but there must be from 1 to "
                + $"{MaxNumbers / rows.Length}.");
        }

        var states = Enumerable.Range(0, problem.StateCount).ToLookup(model.Labels.State);
        while (table.MoveNext())
        {
            // A row for any other name is that of a goal, or of a state that the model has left out.
            foreach (var state in states[Names.Canonical(table[StateColumn].ToString())])
            {
                var index = table.HasOptional ? PairOf(state, table) : state;
                rows[index] = rows[index] is null
                    ? ValuesOf(table)
                    : throw new InputException($"{path}, line {table.Line}: {NameOf(index, table)} has a second row.");
            }
        }

        var missing = Array.IndexOf(rows, null);
        return missing < 0 ? rows : throw new InputException($"{path}: {NameOf(missing, table)} has no row.");
    }

    private int PairOf(int state, Table table)
    {
        var name = Names.Canonical(table[ActionColumn].ToString());
        var actions = Enumerable.Range(0, problem.ActionCount(state))
            .Select(action => model.Labels.Action(state, action)).ToList();
        return actions.Contains(name) ? problem.Pair(state, actions.IndexOf(name)) : throw new InputException(
            $"{path}, line {table.Line}: the state \"{table[StateColumn]}\" has no action \"{name}\"."
            + Spelling.Hint(name, actions));
    }

    private double[] ValuesOf(Table table)
    {
        var values = new double[table.OtherNames.Count];
        for (var k = 0; k < values.Length; k++)
        {
            var cell = table[FirstFeatureColumn + k];
            marks.SeeCost(cell, table.Line);
            if (!cell.IsEmpty && !Numbers.TryParse(cell, out values[k], out var hint))
            {
                throw new InputException(
                    $"{path}, line {table.Line}: {table.OtherNames[k]} is \"{cell}\", but must be a finite number"
                    + (hint.Length > 0 ? $": {hint}." : "."));
            }
        }

        return values;
    }

    private string NameOf(int index, Table table)
    {
        if (!table.HasOptional)
        {
            return $"the state \"{model.Labels.State(index)}\"";
        }

        var state = problem.FirstPair.Count(first => first <= index) - 1;
        var action = model.Labels.Action(state, index - problem.FirstPair[state]);
        return $"the action \"{action}\" of the state \"{model.Labels.State(state)}\"";
    }
}
