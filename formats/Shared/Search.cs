using static System.FormattableString;

namespace Arena.Formats;

/// <summary>
/// Builds an SSP over the states that can be reached from the starts. A format adds the starts, and then calls
/// <see cref="AddAction"/> and <see cref="AddOutcome"/> for each state that <see cref="Run"/> hands it.
/// </summary>
/// <param name="path">The file, for messages.</param>
/// <param name="width">The words of a state.</param>
/// <param name="progress">Told how far the search is.</param>
internal sealed class Search(string path, int width, IProgress<string> progress)
{
    /// <summary>
    /// A search of this many states takes some seconds, so that a model that is too large is soon refused.
    /// </summary>
    public const int MaxStates = 3_000_000;

    /// <summary>With the solver's copy, these take about 2 GB.</summary>
    public const int MaxOutcomes = 50_000_000;

    /// <summary>The states themselves may take 1 GB.</summary>
    private const long MaxWords = 1 << 27;

    /// <summary>The name of the one action of a state in which nothing can be done.</summary>
    private const int Stay = -1;

    /// <summary>The name of the one action of a start that is a goal.</summary>
    private const int Stop = -2;

    private const int StatesPerReport = 1 << 12;

    /// <summary>The states that are tried to foresee the transitions of all that wait.</summary>
    private const int SampledStates = 200;

    /// <summary>A forecast is lowered by so many standard errors.</summary>
    private const double StandardErrors = 6;

    private readonly SspModelBuilder builder = new();
    private readonly List<int> firstAction = [];
    private readonly List<int> actionNames = [];
    private readonly HashSet<int> finishedStarts = [];
    private readonly List<int> starts = [];
    private readonly List<double> startProbabilities = [];
    private int outcomes;
    private int statesAtNextForecast = 20 * SampledStates;

    /// <summary>While a state is tried, its outcomes so far. Nothing is added to the model then.</summary>
    private int? triedOutcomes;

    /// <summary>
    /// Calls <see cref="AddAction"/> and <see cref="AddOutcome"/> for all that can be done in a state.
    /// </summary>
    public delegate void Expand(ReadOnlySpan<ulong> state);

    public delegate string NameState(ReadOnlySpan<ulong> state);

    public StateTable States { get; } = new(width);

    /// <summary>The number of states in which nothing can be done. Each stays put, so its value is infinite.</summary>
    public int DeadEnds { get; private set; }

    /// <summary>A start that is a goal stays as a state, whose one action ends the episode for nothing.</summary>
    public void AddStart(ReadOnlySpan<ulong> state, bool isGoal, double probability)
    {
        starts.Add(Number(state));
        startProbabilities.Add(probability);
        if (isGoal)
        {
            finishedStarts.Add(starts[^1]);
        }
    }

    /// <summary>Begins an action of the state that is being expanded.</summary>
    /// <param name="name">A number, not negative, from which the format can give the action's name.</param>
    public void AddAction(int name)
    {
        if (triedOutcomes is null)
        {
            builder.AddAction();
            actionNames.Add(name);
        }
    }

    /// <summary>
    /// Adds an outcome to the last action. Its probabilities must sum to 1, and no cost may be negative.
    /// </summary>
    public void AddOutcome(ReadOnlySpan<ulong> next, bool isGoal, double probability, double cost)
    {
        if (probability > 0 && triedOutcomes is not null)
        {
            triedOutcomes++;
        }
        else if (probability > 0)
        {
            outcomes++;
            builder.AddOutcome(isGoal ? SspModelBuilder.Goal : Number(next), probability, cost);
        }

        RequireFewEnough((double)outcomes + (triedOutcomes ?? 0));
    }

    /// <summary>Expands each state once. The functions that give names and features outlive the search.</summary>
    public SspModel Run(
        Expand expand, NameState nameState, Func<int, string> nameAction, Func<StateTable, StateFeatures?> features)
    {
        var state = new ulong[width];
        for (var number = 0; number < States.Count; number++)
        {
            builder.AddState();
            firstAction.Add(actionNames.Count);
            States[number].CopyTo(state);
            if (finishedStarts.Contains(number))
            {
                AddAction(Stop);
                AddOutcome(state, isGoal: true, probability: 1, cost: 0);
                continue;
            }

            expand(state);
            if (firstAction[^1] == actionNames.Count)
            {
                DeadEnds++;
                AddAction(Stay);
                AddOutcome(state, isGoal: false, probability: 1, cost: 1);
            }

            if (States.Count >= statesAtNextForecast)
            {
                Forecast(expand, Math.Max(number + 1, finishedStarts.Count > 0 ? starts.Max() + 1 : 0));
                statesAtNextForecast = States.Count + (States.Count / 8);
            }

            if (number % StatesPerReport == 0)
            {
                progress.Report(
                    Invariant($"{path}: {number:N0} of the {States.Count:N0} states found so far are explored."));
            }
        }

        var labels = Labels(States, firstAction, actionNames, nameState, nameAction);
        return builder.Build(starts.Zip(startProbabilities), labels with { StateFeatures = features(States) });
    }

    private static SspLabels Labels(
        StateTable states, List<int> firstAction, List<int> names, NameState nameState, Func<int, string> nameAction)
    {
        return new()
        {
            State = state => nameState(states[state]),
            Action = (state, action) => names[firstAction[state] + action] switch
            {
                Stay => "stay",
                Stop => "stop",
                var name => nameAction(name),
            },
        };
    }

    /// <summary>
    /// Refuses a model whose states that are found but not yet expanded will pass the limit on transitions. In a model
    /// that grows fast, that is known long before they have been built.
    /// </summary>
    private void Forecast(Expand expand, int firstWaiting)
    {
        var waiting = States.Count - firstWaiting;
        if (waiting < 10 * SampledStates)
        {
            return;
        }

        var random = new RandomSource(1);
        var counts = new double[SampledStates];
        for (var k = 0; k < counts.Length; k++)
        {
            triedOutcomes = 0;
            expand(States[firstWaiting + random.Next(waiting)]);
            counts[k] = triedOutcomes.Value;
        }

        triedOutcomes = null;
        var mean = counts.Average();
        var error = Math.Sqrt(counts.Average(count => (count - mean) * (count - mean)) / counts.Length);
        RequireFewEnough(outcomes + (waiting * (mean - (StandardErrors * error))));
    }

    private void RequireFewEnough(double transitions)
    {
        if (transitions > MaxOutcomes)
        {
            throw new InputException(
                Invariant($"{path}: the model has more than the limit of {MaxOutcomes:N0} transitions."));
        }
    }

    private int Number(ReadOnlySpan<ulong> state)
    {
        var number = States.Add(state);
        var most = Math.Min(MaxStates, (MaxWords / Math.Max(width, 1)) - 1);
        return number < most
            ? number
            : throw new InputException(
                Invariant($"{path}: the model has more than the limit of {most:N0} reachable states."));
    }
}
