using Arena.Models.Text;

namespace Arena.Models.Files;

/// <summary>
/// Reads the features of a model from the table beside it. A row has a state, perhaps an action, and a number in each
/// other column that has a name and holds no remarks. An empty cell is 0.
/// </summary>
internal sealed class FeatureTable
{
    /// <summary>The numbers are kept dense, and so many take 400 MB.</summary>
    private const long MaxNumbers = 50_000_000;

    private const int StateColumn = 0;
    private const int ActionColumn = 1;
    private const int FirstOtherColumn = 2;

    private readonly string path;
    private readonly SspModel model;
    private readonly Table table;
    private readonly DecimalMarks marks;

    /// <summary>The columns that may hold features, each with its number in the table.</summary>
    private readonly (int Number, FeatureColumn Column)[] columns;

    private FeatureTable(string path, SspModel model, Table table)
    {
        this.path = path;
        this.model = model;
        this.table = table;
        marks = new(path);
        columns = [.. table.OtherNames.Index()
            .Where(heading => !FeatureColumn.IsUnnamed(heading.Item))
            .Select(heading => (FirstOtherColumn + heading.Index, new FeatureColumn(path, heading.Item, marks)))];
    }

    private Dictionary<(int State, string Action), int> Pairs => field ??= IndexPairs();

    /// <summary>maze.csv and maze.csv.gz have maze.features.csv.</summary>
    public static string PathBeside(string modelPath) =>
        Path.ChangeExtension(Gzip.WithoutSuffix(modelPath), ".features.csv");

    /// <summary>The model, with the features of any table beside its file in place of those of their kind.</summary>
    public static SspModel AddTo(SspModel model, string modelPath, IWarnings warnings)
    {
        var path = PathBeside(modelPath);
        if (!File.Exists(path))
        {
            return model;
        }

        using var text = TextFile.Open(path, warnings);
        using var table = new Table(text, path, ["state"], optional: "action");
        return model.Relabelled(new FeatureTable(path, model, table).ReadLabels(warnings));
    }

    private SspLabels ReadLabels(IWarnings warnings)
    {
        var headerLine = table.Line;
        var rows = ReadRows();
        var kept = ChooseFeatures(headerLine, warnings);
        marks.RefuseAmbiguity();
        if (Array.IndexOf(rows, null) is >= 0 and var missing)
        {
            throw new InputException($"{path}: {NameOf(missing)} has no row.");
        }

        for (var index = 0; index < rows.Length; index++)
        {
            rows[index] = Array.ConvertAll(kept, k => rows[index][k]);
        }

        var items = kept.Select((column, k) =>
            new Feature(columns[column].Column.Name, rows.Min(row => row[k]), rows.Max(row => row[k])));
        return Labelled(model, items, rows, table.HasOptional);
    }

    /// <summary>It is static, so that the features keep no part of the reader alive.</summary>
    private static SspLabels Labelled(SspModel model, IEnumerable<Feature> items, double[][] rows, bool arePairs)
    {
        var problem = model.Problem;
        return arePairs
            ? model.Labels with
            {
                PairFeatures = new(items, (state, action, vector) => vector.AddAll(rows[problem.Pair(state, action)])),
            }
            : model.Labels with { StateFeatures = StateFeatures.Dense(items, state => rows[state]) };
    }

    private double[][] ReadRows()
    {
        var rows = new double[table.HasOptional ? model.Problem.PairCount : model.Problem.StateCount][];
        RequireFewEnough(columns.Length, rows.Length);
        var states = Enumerable.Range(0, model.Problem.StateCount).ToLookup(model.Labels.State);
        while (table.MoveNext())
        {
            // A row for any other name is that of a goal, or of a state that the model has left out.
            var name = Names.Canonical(table[StateColumn].ToString());
            if (!states.Contains(name))
            {
                Array.ForEach(columns, entry => entry.Column.PassOver(table[entry.Number]));
            }

            foreach (var state in states[name])
            {
                var index = table.HasOptional ? PairOf(state) : state;
                rows[index] = rows[index] is null
                    ? Array.ConvertAll(columns, entry => entry.Column.Read(table[entry.Number], table.Line))
                    : throw new InputException($"{path}, line {table.Line}: {NameOf(index)} has a second row.");
            }
        }

        return rows;
    }

    private void RequireFewEnough(int columnCount, int rowCount)
    {
        if ((long)columnCount * rowCount > MaxNumbers)
        {
            throw new InputException(
                $"{path}: there are {columnCount} columns of features, but at most {MaxNumbers / rowCount} fit.");
        }
    }

    /// <summary>The places in <see cref="columns"/> of those that hold no remarks.</summary>
    private int[] ChooseFeatures(int headerLine, IWarnings warnings)
    {
        var kept = new List<int>();
        var names = new HashSet<string>();
        foreach (var (index, (_, column)) in columns.Index())
        {
            if (column.HoldsRemarks)
            {
                warnings.Warn($"{path}: the column \"{column.Name}\" holds text, so it is no feature.");
                continue;
            }

            if (!names.Add(column.Name))
            {
                throw new InputException($"{path}, line {headerLine}: there are two columns named {column.Name}.");
            }

            column.RefuseText();
            kept.Add(index);
        }

        return kept.Count > 0 ? [.. kept] : throw new InputException(
            $"{path}, line {headerLine}: there are 0 columns of features. One needs a heading, and numbers below it.");
    }

    private Dictionary<(int State, string Action), int> IndexPairs()
    {
        var pairs = new Dictionary<(int, string), int>(model.Problem.PairCount);
        for (var state = 0; state < model.Problem.StateCount; state++)
        {
            for (var action = 0; action < model.Problem.ActionCount(state); action++)
            {
                pairs.TryAdd((state, model.Labels.Action(state, action)), model.Problem.Pair(state, action));
            }
        }

        return pairs;
    }

    private int PairOf(int state)
    {
        var name = Names.Canonical(table[ActionColumn].ToString());
        if (Pairs.TryGetValue((state, name), out var pair))
        {
            return pair;
        }

        var actions = Pairs.Keys.Where(key => key.State == state).Select(key => key.Action);
        throw new InputException(
            $"{path}, line {table.Line}: the state \"{table[StateColumn]}\" has no action \"{name}\"."
            + Spelling.Hint(name, actions));
    }

    private string NameOf(int index)
    {
        if (!table.HasOptional)
        {
            return $"the state \"{model.Labels.State(index)}\"";
        }

        var state = model.Problem.FirstPair.Count(first => first <= index) - 1;
        var action = model.Labels.Action(state, index - model.Problem.FirstPair[state]);
        return $"the action \"{action}\" of the state \"{model.Labels.State(state)}\"";
    }
}
