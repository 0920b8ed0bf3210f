using System.Globalization;
using LgReliability.Hosting;

namespace LgReliability.Derivation;

/// <summary>Builds a model from a name such as <c>mix:cure:weibull:lognormal</c>, in which each prefix is followed by its parts.</summary>
internal sealed class DerivedName
{
    /// <summary>The prefixes and what follows them, for messages.</summary>
    public const string Forms = "scaled:MODEL, cure:MODEL, shift:MODEL, mix:MODEL:MODEL, race:MODEL:MODEL and fix:NAME=VALUE:MODEL";

    private const int MostDerivations = 3;
    private const int MostParameters = 10;
    private const int MostWords = 48;

    private readonly string _name;
    private readonly string[] _words;
    private readonly Func<string, IDistributionModel?> _findPlain;
    private int _next;
    private int _derivations;

    private DerivedName(string name, Func<string, IDistributionModel?> findPlain) =>
        (_name, _words, _findPlain) = (name, name.Split(':', MostWords + 1), findPlain);

    /// <summary>Whether a name starts with one of the prefixes.</summary>
    public static bool IsOne(string name) => name?.Split(':', 2) is [var first, _] && IsPrefix(first);

    /// <exception cref="KeyNotFoundException">The name gives no model; the message says why.</exception>
    public static IDistributionModel Build(string name, Func<string, IDistributionModel?> findPlain)
    {
        var reader = new DerivedName(name, findPlain);
        var model = reader._words.Length <= MostWords ? reader.Read() : throw reader.Refusal("it is too long");
        if (reader._next < reader._words.Length)
            throw reader.Refusal($"{Words.Quote(reader._words[reader._next])} is one part too many");
        return model.Parameters.Count <= MostParameters
            ? model
            : throw reader.Refusal($"it would have over {Words.Count(MostParameters, "parameter")}, which is the limit");
    }

    private static bool IsPrefix(string word) =>
        word.ToLowerInvariant()
            is ScaledModel.Prefix or CureModel.Prefix or ShiftedModel.Prefix or MixedModel.Prefix or RaceModel.Prefix or FixedModel.Prefix;

    private IDistributionModel Read()
    {
        if (_next == _words.Length)
            throw Refusal($"a part is missing. The forms are {Forms}");

        // A plugin keeps its name, even one with colons.
        bool derives = IsPrefix(_words[_next]) && _next + 1 < _words.Length;
        for (int end = _words.Length; end > _next + (derives ? 1 : 0); end--)
        {
            if (_findPlain(string.Join(':', _words[_next..end])) is { } plain)
            {
                _next = end;
                return plain;
            }
        }

        if (!derives)
            throw Refusal($"{Words.Quote(_words[_next])} is no model to build on");
        string prefix = _words[_next++].ToLowerInvariant();
        if (prefix != FixedModel.Prefix && ++_derivations > MostDerivations)
            throw Refusal($"it has over {Words.Count(MostDerivations, "derivation")}, which is the limit");
        return prefix switch
        {
            ScaledModel.Prefix => new ScaledModel(Read()),
            CureModel.Prefix => new CureModel(Read()),
            ShiftedModel.Prefix => new ShiftedModel(Read()),
            MixedModel.Prefix => new MixedModel(Read(), Read()),
            RaceModel.Prefix => new RaceModel(Read(), Read()),
            _ => ReadFixed(),
        };
    }

    private DerivedModel ReadFixed()
    {
        if (
            _words[_next++].Split('=') is not [var parameter, var text]
            || !double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        )
            throw Refusal($"{FixedModel.Prefix}: must be followed by NAME=VALUE");
        var model = Read();
        try
        {
            return FixedModel.Of(model, parameter, value);
        }
        catch (ArgumentException fault)
        {
            throw Refusal(fault.Message.TrimEnd('.'));
        }
    }

    private KeyNotFoundException Refusal(string cause) => new($"The model {Words.Quote(_name)} cannot be built: {cause}.");
}
