using static System.FormattableString;

namespace Arena.Formats.Ppddl;

/// <summary>Puts objects for variables, and counts the work of grounding against its limit.</summary>
internal sealed class Binder(string path, int slots, IProgress<string> progress)
{
    /// <summary>A few reports a second.</summary>
    private const int StepsPerReport = 1 << 20;

    private int steps;

    /// <summary>The object in each variable's slot.</summary>
    public int[] Binding { get; } = new int[slots];

    /// <summary>Where what is being ground stands, for messages.</summary>
    public string Place { get; set; } = "";

    public void CountStep()
    {
        steps++;
        if (steps % StepsPerReport == 0)
        {
            progress.Report(Invariant($"{path}: grounding has taken {steps:N0} steps so far."));
        }

        if (steps > Limits.MaxGroundingSteps)
        {
            throw TooMany(Limits.MaxGroundingSteps, "steps");
        }
    }

    public InputException TooMany(int limit, string things) =>
        new(Invariant($"{Place}: grounding needs more than the limit of {limit:N0} {things}. Use fewer objects."));

    /// <summary>Sets <see cref="Binding"/> to each combination of objects in turn, and yields it.</summary>
    /// <param name="variables">The variables to bind.</param>
    /// <param name="join">Gives the objects that are worth trying; by default all.</param>
    /// <param name="admits">Whether to go on, once the variables up to the given index are bound.</param>
    public IEnumerable<int[]> Bind(Variable[] variables, StaticJoin? join, Func<int, bool>? admits = null)
    {
        var tried = new int[variables.Length];
        var candidates = new IReadOnlyList<int>[variables.Length];
        var depth = 0;
        while (depth >= 0)
        {
            if (depth == variables.Length)
            {
                yield return Binding;
                depth--;
                continue;
            }

            if (tried[depth] == 0)
            {
                candidates[depth] = join?.Candidates(depth, Binding) ?? variables[depth].Objects;
            }

            if (tried[depth] == candidates[depth].Count)
            {
                tried[depth] = 0;
                depth--;
            }
            else
            {
                CountStep();
                Binding[variables[depth].Slot] = candidates[depth][tried[depth]];
                tried[depth]++;
                if (admits is null || admits(depth))
                {
                    depth++;
                }
            }
        }
    }
}
