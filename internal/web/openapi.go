package web

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"net/http"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"

	"github.com/deckle/deckle/docs"
	"github.com/deckle/deckle/internal/dispatch"
	"github.com/deckle/deckle/internal/people"
	"github.com/deckle/deckle/internal/queue"
	"github.com/deckle/deckle/trim"
)

const schemaPrefix = "#/components/schemas/"

func init() { huma.NewError = refusalOfHuma }

// refusalOfHuma gives huma's own refusals the form and the statuses of all others.
func refusalOfHuma(status int, message string, causes ...error) huma.StatusError {
	switch status {
	case http.StatusRequestEntityTooLarge:
		return tooLarge(&http.MaxBytesError{Limit: trim.MaxMessageBytes})
	case http.StatusUnprocessableEntity:
		status = http.StatusBadRequest
		message = "A parameter is wrong."
	}
	problem := newProblem(status, message)
	for _, cause := range causes {
		if detail, ok := errors.AsType[*huma.ErrorDetail](cause); ok {
			problem.Faults = append(problem.Faults, Fault{Path: detail.Location, Cause: detail.Message})
		}
	}
	return problem
}

func (s *Server) mountAPI() {
	config := huma.DefaultConfig("Deckle", "1")
	config.Info.Description = "Submit batches of orders, and read the plans that slit them from raw rolls."
	config.OpenAPIPath = apiPrefix + "openapi"
	config.DocsPath = "" // that page loads its script from the network
	config.SchemasPath = ""
	config.CreateHooks = nil // they would add a field to every body
	config.Components.SecuritySchemes = map[string]*huma.SecurityScheme{"token": {Type: "http", Scheme: "bearer"}}
	config.Security = []map[string][]string{{"token": {}}}
	api := humago.New(apiMux{s.mux}, config)

	schemas := config.Components.Schemas
	schemas.RegisterTypeAlias(reflect.TypeFor[trim.Decimal](), reflect.TypeFor[float64]())
	schemas.RegisterTypeAlias(reflect.TypeFor[trim.Width](), reflect.TypeFor[float64]())
	result := describeResult(schemas)
	entry := schemaOf[dispatch.Entry](schemas)

	register(s, api, s.submitBatch, huma.Operation{
		OperationID: "submit-batch", Method: http.MethodPost, Path: "/api/batches", Summary: "Submit a batch",
		Description: "Sending it again is safe: the same id with the same content is stored once, and with other content it is a new revision.",
		Responses: map[string]*huma.Response{
			"200": jsonResponse("The result came within wait. Its status says whether it has a plan.", result),
			"202": jsonResponse("The batch is queued.", schemaOf[queue.Ticket](schemas)),
		},
		Errors: []int{http.StatusRequestEntityTooLarge}, SkipValidateBody: true, // trim.Decode names every fault
		MaxBodyBytes: trim.MaxMessageBytes + 1, BodyReadTimeout: transferTimeout,
	})
	register(s, api, s.listBatches, huma.Operation{
		OperationID: "list-batches", Method: http.MethodGet, Path: "/api/batches", Summary: "List the batches, newest first",
	})
	register(s, api, s.getResult, huma.Operation{
		OperationID: "get-result", Method: http.MethodGet, Path: "/api/batches/{id}", Summary: "Read a batch's result",
		Responses: map[string]*huma.Response{
			"200": jsonResponse("The result.", result),
			"202": jsonResponse("The revision published last is waiting or being solved.", entry),
		},
		Errors: []int{http.StatusNotFound, http.StatusGone},
	})
	register(s, api, s.withdrawBatch, huma.Operation{
		OperationID: "withdraw-batch", Method: http.MethodDelete, Path: "/api/batches/{id}", Summary: "Withdraw a batch",
		Description: "Stops or skips its solve, and takes it out of the reports. Submitting it again brings it back.",
		Errors:      []int{http.StatusNotFound},
	})
	for _, schema := range schemas.Map() {
		schema.AdditionalProperties = true // a later release may add fields to an answer
	}
	s.mountCuts(api)
	s.Allow(people.SeeFloor, "GET "+config.OpenAPIPath+".json") // a machine's own system is an operator
	config.Paths["/api/batches"].Post.RequestBody.Content["application/json"].Schema = describeBatch(schemas)
}

// register adds the refusals that any request can meet.
func register[In, Out any](s *Server, api huma.API, handle func(context.Context, *In) (*Out, error), op huma.Operation) {
	op.Errors = append(op.Errors, http.StatusBadRequest, http.StatusUnauthorized, http.StatusForbidden,
		http.StatusTooManyRequests, http.StatusServiceUnavailable)
	if op.Responses == nil {
		op.Responses = map[string]*huma.Response{}
	}
	huma.Register(api, op, func(ctx context.Context, in *In) (*Out, error) {
		out, err := handle(ctx, in)
		if err != nil {
			return nil, s.Explain(ctx, err)
		}
		return out, nil
	})
	delete(op.Responses, strconv.Itoa(http.StatusUnprocessableEntity)) // see refusalOfHuma
}

func schemaOf[T any](schemas huma.Registry) *huma.Schema {
	return schemas.Schema(reflect.TypeFor[T](), true, "")
}

func jsonResponse(description string, schema *huma.Schema) *huma.Response {
	return &huma.Response{Description: description, Content: map[string]*huma.MediaType{"application/json": {Schema: schema}}}
}

// describeResult adds what reflection cannot see: a result is a plan and a
// receipt in one object, and without a plan its amounts are null.
func describeResult(schemas huma.Registry) *huma.Schema {
	plan := schemas.SchemaFromRef(schemaOf[trim.Plan](schemas).Ref)
	for name, value := range jsonObject(trim.Plan{}) {
		plan.Properties[name].Nullable = string(value) == "null"
	}
	plan.Properties["status"].Description = "optimal or feasible with a plan; else infeasible, unknown, rejected, failed or withdrawn."
	result := huma.SchemaFromType(schemas, reflect.TypeFor[queue.Receipt]())
	maps.Copy(result.Properties, plan.Properties)
	result.Required = slices.Concat(plan.Required, result.Required)
	schemas.Map()["Result"] = result
	return &huma.Schema{Ref: schemaPrefix + "Result"}
}

// describeBatch adds the manual's schema of a batch, with each of its definitions as a component.
func describeBatch(schemas huma.Registry) *huma.Schema {
	batch := jsonObject(json.RawMessage(strings.ReplaceAll(docs.BatchSchema, "#/$defs/", schemaPrefix+"batch_")))
	add := func(name string, keywords map[string]json.RawMessage) {
		schema := &huma.Schema{Extensions: map[string]any{}}
		for keyword, value := range keywords {
			schema.Extensions[keyword] = value
		}
		schemas.Map()[name] = schema
	}
	for name, definition := range jsonObject(batch["$defs"]) {
		add("batch_"+name, jsonObject(definition))
	}
	delete(batch, "$defs")
	delete(batch, "$schema")
	delete(batch, "$comment")
	batch["required"] = json.RawMessage(`["id", "stock", "orders"]`) // only a file can do without an id
	add("Batch", batch)
	return &huma.Schema{Ref: schemaPrefix + "Batch"}
}

// jsonObject returns the members of a value that is part of the program.
func jsonObject(value json.Marshaler) (members map[string]json.RawMessage) {
	text, err := value.MarshalJSON()
	err = errors.Join(err, json.Unmarshal(text, &members))
	if err != nil {
		panic(err)
	}
	return members
}
