namespace CpEngine.FlatZinc.Syntax;

/// <summary>Reads the items of a FlatZinc file in one pass, in time linear in its length.</summary>
internal sealed class Parser
{
    readonly Lexer lexer;
    readonly TermParser terms;
    readonly Document document;

    Parser(string text)
    {
        lexer = new Lexer(text);
        document = new Document(text);

        // Growing the tables step by step would leave as much again in garbage.
        var variables = text.AsSpan().Count("\nvar ");
        terms = new TermParser(lexer, variables + text.AsSpan().Count("\narray "));
        (document.Variables.Capacity, document.Constraints.Capacity) =
            (variables, text.AsSpan().Count("\nconstraint "));
    }

    /// <exception cref="FlatZincException">The text is not FlatZinc, or has float or set variables.</exception>
    public static Document Parse(string text) => new Parser(text).ReadItems();

    Document ReadItems()
    {
        while (!lexer.Accept("solve"))
        {
            if (lexer.Accept("constraint"))
            {
                var offset = lexer.Offset;
                var predicate = terms.ReadPredicateName();
                document.Constraints.Add(new ConstraintItem(predicate, terms.ReadArguments(), terms.ReadAnnotations(), offset));
            }
            else if (lexer.Accept("predicate"))
            {
                SkipPredicate();
            }
            else if (lexer.Token == Token.Name && lexer.Text is "var" or "array" or "int" or "bool" or "set" or "float")
            {
                ReadDeclaration();
            }
            else
            {
                throw lexer.Expected("a declaration, a constraint or the solve item");
            }

            lexer.Expect(Token.Semicolon, "';'");
        }

        ReadSolve();
        lexer.Expect(Token.Semicolon, "';'");
        lexer.Expect(Token.End, "the end of the file after the solve item");
        return document;
    }

    /// <summary>A predicate's declaration says nothing that its uses do not, so it is only checked for form.</summary>
    void SkipPredicate()
    {
        terms.ReadPredicateName();
        lexer.Expect(Token.OpenParen, "'('");
        while (!lexer.Accept(Token.CloseParen))
        {
            if (lexer.Token is Token.End or Token.Semicolon)
            {
                throw lexer.Expected("')'");
            }

            lexer.Advance();
        }
    }

    void ReadSolve()
    {
        var offset = lexer.Offset;
        var annotations = terms.ReadAnnotations();
        var goal = lexer.Accept("satisfy") ? Goal.Satisfy
            : lexer.Accept("minimize") ? Goal.Minimize
            : lexer.Accept("maximize") ? Goal.Maximize
            : throw lexer.Expected("'satisfy', 'minimize' or 'maximize'");
        var objectiveOffset = lexer.Offset;
        var objective = goal == Goal.Satisfy ? Term.OfInt(0) : terms.ReadExpression();
        document.Solve = document.IsInt(objective) || document.IsBool(objective)
            ? new SolveItem(goal, objective, annotations, offset)
            : throw lexer.Error(objectiveOffset, "the objective must be an integer");
    }

    void ReadDeclaration()
    {
        long? length = lexer.Accept("array") ? ReadArrayLength() : null;
        var isVariable = lexer.Accept("var");
        var (kind, domain) = ReadType();
        lexer.Expect(Token.Colon, "':'");
        var (name, offset) = (lexer.Text.ToString(), lexer.Offset);
        lexer.Expect(Token.Name, "a name");
        if (isVariable && kind is TermKind.Float or TermKind.Set)
        {
            throw lexer.Error(offset, kind == TermKind.Float
                ? $"float variable '{name}' is not supported: CpEngine solves over integers and Booleans"
                : $"set variable '{name}' is not supported: compile the model with CpEngine's MiniZinc library, which removes sets");
        }

        var annotations = terms.ReadAnnotations();
        var declaration = new Declaration(name, kind, isVariable, domain, offset);
        Term meaning;
        if (isVariable && length is null && lexer.Token != Token.Equals)
        {
            meaning = Term.OfVariable(document.Variables.Count);
            document.Variables.Add(new VariableItem(name, kind == TermKind.Bool, domain, offset));
        }
        else
        {
            lexer.Expect(Token.Equals, "'='");
            meaning = ReadValue(declaration, length);
        }

        if (!terms.Declare(name, meaning))
        {
            throw lexer.Error(offset, $"'{name}' is declared twice");
        }

        NoteOutput(declaration, meaning, annotations);
    }

    long ReadArrayLength()
    {
        lexer.Expect(Token.OpenBracket, "'['");
        var offset = lexer.Offset;
        if (lexer.ExpectInteger() != 1)
        {
            throw lexer.Error(offset, "an array's indices must start at 1");
        }

        lexer.Expect(Token.DotDot, "'..'");
        var length = lexer.ExpectInteger();
        lexer.Expect(Token.CloseBracket, "']'");
        lexer.Expect("of");
        return Math.Max(length, 0);
    }

    (TermKind Kind, IntSet? Domain) ReadType()
    {
        var isSet = lexer.Accept("set");
        if (isSet)
        {
            lexer.Expect("of");
        }

        var (kind, domain) = lexer.Accept("int") ? (TermKind.Int, null)
            : lexer.Accept("bool") ? (TermKind.Bool, null)
            : lexer.Accept("float") ? (TermKind.Float, null)
            : ReadDomain();
        return isSet && kind != TermKind.Float ? (TermKind.Set, null) : (kind, domain);
    }

    (TermKind Kind, IntSet? Domain) ReadDomain()
    {
        var domain = lexer.Token is Token.Int or Token.Float or Token.OpenBrace ? terms.ReadExpression() : throw lexer.Expected("a type");
        return domain.Kind switch
        {
            TermKind.Set => (TermKind.Int, domain.Set),
            TermKind.Float => (TermKind.Float, null),
            _ => throw lexer.Expected("'..'"),
        };
    }

    Term ReadValue(Declaration declaration, long? length)
    {
        var offset = lexer.Offset;
        var value = terms.ReadExpression();
        if (length is not null && (value.Kind != TermKind.Array || value.Items.Length != length))
        {
            throw lexer.Error(offset, $"'{declaration.Name}' needs an array of {length} elements");
        }

        foreach (var element in length is null ? new ReadOnlySpan<Term>(in value) : value.Items)
        {
            if (!Fits(element, declaration))
            {
                throw lexer.Error(offset, $"the value of '{declaration.Name}' does not have its declared type");
            }

            // The name is only an alias, so its domain has to be imposed on what it stands for.
            if (declaration.Domain is { } domain)
            {
                document.Constraints.Add(new ConstraintItem("set_in", [element, Term.OfSet(domain)], [], declaration.Offset));
            }
        }

        return value;
    }

    bool Fits(Term value, Declaration declaration) => value.Kind == TermKind.Variable
        ? declaration.IsVariable && document.IsBool(value) == (declaration.Kind == TermKind.Bool)
        : value.Kind == declaration.Kind || (declaration.Kind == TermKind.Float && value.Kind is TermKind.Int or TermKind.Set);

    void NoteOutput(Declaration declaration, Term value, Term[] annotations)
    {
        foreach (var annotation in annotations)
        {
            if (annotation.Name is not ("output_var" or "output_array"))
            {
                continue;
            }

            var indexSets = annotation.Items is [{ Kind: TermKind.Array } sets] ? sets.Items : null;
            var fits = annotation.Name == "output_var" ? value.Kind != TermKind.Array && indexSets is null : Covers(indexSets, value);
            if (!fits || declaration.Kind == TermKind.Float)
            {
                throw lexer.Error(declaration.Offset, $"the {annotation.Name} annotation does not fit '{declaration.Name}'");
            }

            document.Outputs.Add(new OutputItem(declaration.Name, value, indexSets));
        }
    }

    static bool Covers(Term[]? indexSets, Term array) =>
        array.Kind == TermKind.Array
        && indexSets is { Length: > 0 }
        && indexSets.All(set => set.Kind == TermKind.Set && set.Set.Ranges.Length <= 1)
        && indexSets.Aggregate(1.0, (size, set) => set.Set.IsEmpty ? 0 : size * ((double)(set.Set.Max - set.Set.Min) + 1))
            == array.Items.Length;

    readonly record struct Declaration(string Name, TermKind Kind, bool IsVariable, IntSet? Domain, int Offset);
}
