using System.Collections.Immutable;
using System.Globalization;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using CpEngine.Models;

namespace CpEngine.Cluster.Travel;

/// <summary>Teaches the JSON serialiser the few types in problems that it cannot work out by itself.</summary>
internal static class RecipeJson
{
    public static JsonSerializerOptions Options { get; } = new()
    {
        Converters = { new JsonStringEnumConverter(), new Times(), new Zones() },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { AllowUnsetLists, CompleteTasks } },
    };

    /// <summary>A problem takes a default <see cref="ImmutableArray{T}"/> for an empty one.</summary>
    static void AllowUnsetLists(JsonTypeInfo type)
    {
        foreach (var property in type.Properties)
        {
            var list = property.PropertyType;
            if (list.IsGenericType && list.GetGenericTypeDefinition() == typeof(ImmutableArray<>)
                && property.Get is { } get)
            {
                var unset = Activator.CreateInstance(list)!;
                var empty = list.GetField(nameof(ImmutableArray<>.Empty))!.GetValue(null);
                property.Get = owner => get(owner) is var value && unset.Equals(value) ? empty : value;
            }
        }
    }

    /// <summary>A plant's task has two constructors, and one property that is not public.</summary>
    static void CompleteTasks(JsonTypeInfo type)
    {
        if (type.Type == typeof(PlantTask))
        {
            var info = typeof(PlantTask).GetProperty(
                nameof(PlantTask.BegunMode), BindingFlags.Instance | BindingFlags.NonPublic)!;

            // That is the very object among its modes, so it is written as a position, after them.
            var begun = type.CreateJsonPropertyInfo(typeof(int), info.Name);
            begun.Get = task => task is PlantTask { BegunMode: { } mode } own ? own.Modes.IndexOf(mode) : -1;
            begun.Set = (task, at) => info.SetValue(task, ((PlantTask)task).Modes.ElementAtOrDefault((int)at!));
            type.Properties.Add(begun);
            type.CreateObject = () => new PlantTask("");
        }
    }

    /// <summary>As its kind and its exact value, such as <c>Number 2.5</c>.</summary>
    sealed class Times : JsonConverter<PlantTime>
    {
        public override PlantTime Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var parts = reader.GetString()!.Split(' ');
            var value = decimal.Parse(parts[1], CultureInfo.InvariantCulture);
            return Enum.Parse<PlantTime.TimeKind>(parts[0]) switch
            {
                PlantTime.TimeKind.Number => (PlantTime)value,
                PlantTime.TimeKind.Length => (PlantTime)new TimeSpan((long)value),
                PlantTime.TimeKind.WallClock => (PlantTime)new DateTime((long)value),
                _ => (PlantTime)new DateTimeOffset((long)value, TimeSpan.Zero),
            };
        }

        public override void Write(Utf8JsonWriter writer, PlantTime value, JsonSerializerOptions options) =>
            writer.WriteStringValue(string.Create(CultureInfo.InvariantCulture, $"{value.Kind} {value.Value}"));
    }

    /// <summary>
    /// A zone of the system by its name, since .NET cannot read back the rules of Unix's. Others in full.
    /// </summary>
    sealed class Zones : JsonConverter<TimeZoneInfo>
    {
        public override TimeZoneInfo Read(
            ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.GetString()! is var text && text.EndsWith(';') ? TimeZoneInfo.FromSerializedString(text)
            : TimeZoneInfo.TryFindSystemTimeZoneById(text, out var zone) ? zone
            : throw new NotSupportedException($"The job's time zone, '{text}', is not known on this machine.");

        public override void Write(Utf8JsonWriter writer, TimeZoneInfo value, JsonSerializerOptions options) =>
            writer.WriteStringValue(
                TimeZoneInfo.TryFindSystemTimeZoneById(value.Id, out var known) && known.HasSameRules(value)
                ? value.Id
                : value.ToSerializedString());
    }
}
