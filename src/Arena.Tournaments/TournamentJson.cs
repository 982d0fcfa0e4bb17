using System.Text.Json.Serialization;
using Arena.Tournaments.Playing;
using Arena.Tournaments.Results;

namespace Arena.Tournaments;

/// <summary>Generated serializers, which spare every worker the start-up cost of reflection.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    UseStringEnumConverter = true,
    GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(Manifest))]
[JsonSerializable(typeof(Job))]
[JsonSerializable(typeof(WorkerSetup))]
internal sealed partial class TournamentJson : JsonSerializerContext;
