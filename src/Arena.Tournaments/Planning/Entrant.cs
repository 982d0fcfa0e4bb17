using Arena.Hosting;
using Arena.Tournaments.Files;
using Arena.Tournaments.Playing;
using Arena.Tournaments.Results;

namespace Arena.Tournaments.Planning;

/// <summary>An agent or environment whose plugin is found and whose options are checked.</summary>
/// <param name="Spec">As it was written.</param>
/// <param name="Plugin">Null for the built-in optimal agent.</param>
/// <param name="Entry">As workers receive it.</param>
/// <param name="Record">As the store records it.</param>
internal sealed record Entrant(EntrySpec Spec, Plugin? Plugin, Entry Entry, EntryRecord Record)
{
    public string Name => Entry.Name;

    /// <summary>Whether an agent plays problems of a kind.</summary>
    public bool Plays(ProblemKind kind) =>
        Plugin?.Implements(kind == ProblemKind.Tabular ? typeof(ITabularAgent) : typeof(IPositiveAgent)) ?? true;
}
