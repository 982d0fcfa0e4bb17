using Arena.Hosting;
using Arena.Tournaments.Oracles;
using Arena.Tournaments.Results;

namespace Arena.Tournaments.Playing;

/// <summary>Learns an environment's shape and solves its models, so that faults show before any run starts.</summary>
internal static class Surveyor
{
    /// <summary>Models that come into force later than this are solved when a run meets them.</summary>
    private const int MostResets = 100_000;

    private const int MostModels = 64;

    public static EnvironmentFacts Survey(IEnvironment environment, int episodes, OracleCache oracles)
    {
        var (tabular, positive) = (environment as ITabularEnvironment, environment as IPositiveEnvironment);
        var problem = (Problem?)tabular?.Problem ?? positive?.Problem ?? throw new RuleException("its Problem is null");
        if (problem.StepLimit < 1)
        {
            throw new RuleException($"its StepLimit is {problem.StepLimit}, but must be at least 1");
        }

        if (
            problem is TabularProblem told
            && (told.Costs.IsDefault || (told.Costs.Length != 0 && told.Costs.Length != told.PairCount))
        )
        {
            throw new RuleException($"its Problem must have no Costs, or one for each of its {told.PairCount} pairs");
        }

        var met = new List<Oracle>();
        Model? last = null;
        for (var episode = 0; episode < Math.Min(episodes, MostResets) && met.Count < MostModels; episode++)
        {
            _ = tabular?.Reset(episode) ?? positive!.Reset(episode).Length;
            var model = (Model?)tabular?.Model ?? positive?.Model;
            if (model is null && episode == 0)
            {
                break;
            }

            if (model != last)
            {
                last = model;
                met.Add(
                    tabular is null
                        ? oracles.For(model as PositiveModel, (PositiveProblem)problem)
                        : oracles.For(model as SspModel, (TabularProblem)problem)
                );
            }
        }

        var first = met.FirstOrDefault();
        return new()
        {
            Kind = tabular is null ? ProblemKind.Positive : ProblemKind.Tabular,
            States = tabular?.Problem.StateCount ?? positive!.Problem.StateCount,
            Choices = tabular?.Problem.PairCount ?? positive!.Problem.InputCount,
            StepLimit = problem.StepLimit,
            StartValue = first?.StartValue,
            ModelHash = Fingerprint.Of(met.Select(oracle => oracle.Hash)),
            Places = first switch
            {
                SspOracle { Gaps.Length: <= Scorecard.MostPlacesListed } ssp => [.. PlacesOf(ssp.Model)],
                PositiveOracle flow => [.. PlacesOf(flow.Model.Problem)],
                _ => [],
            },
            Map = first is SspOracle { Gaps.Length: <= Scorecard.MostPlacesListed, Model.Labels.Map: { } map }
                ? [.. map.Rows]
                : [],
        };
    }

    private static IEnumerable<Place> PlacesOf(SspModel model)
    {
        var labels = model.Labels;
        for (var state = 0; state < model.Problem.StateCount; state++)
        {
            var (name, cell) = (labels.State(state), labels.Map?.Cell(state) ?? -1);
            for (var action = 0; action < model.Problem.ActionCount(state); action++)
            {
                yield return new(name, labels.Action(state, action), cell);
            }
        }
    }

    /// <summary>In the order of <see cref="PositiveOracle.Gaps"/>, numbered from 1 as in the paper.</summary>
    private static IEnumerable<Place> PlacesOf(PositiveProblem problem)
    {
        for (var block = 0; block < problem.StateCount; block++)
        {
            yield return new($"block {block + 1}", "no input", -1);
        }

        for (var block = 0; block < problem.StateCount; block++)
        {
            for (var j = problem.FirstInput[block]; j < problem.FirstInput[block + 1]; j++)
            {
                yield return new($"block {block + 1}", $"input {j + 1}", -1);
            }
        }
    }
}
