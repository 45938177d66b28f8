-- The schema deckle as commit d991115 wrote it for eight messages, a withdrawal, an import, a baseline and three plans
-- at the desk, with their drafts, a saved machine, a mark of what is cut and a remedy:
-- pg_dump --schema deckle --inserts --no-owner --no-comments, without its settings and remarks.
CREATE SCHEMA deckle;
CREATE PROCEDURE deckle.grant_views(IN reader regrole)
    LANGUAGE plpgsql
    AS $$
DECLARE v name;
BEGIN
    EXECUTE format('GRANT USAGE ON SCHEMA deckle TO %s', reader);
    FOR v IN SELECT viewname FROM pg_catalog.pg_views WHERE schemaname = 'deckle' LOOP
        EXECUTE format('GRANT SELECT ON deckle.%I TO %s', v, reader);
    END LOOP;
END $$;
CREATE FUNCTION deckle.refuse_write() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    RAISE EXCEPTION 'deckle.% is read-only', TG_TABLE_NAME USING
        ERRCODE = 'object_not_in_prerequisite_state',
        HINT = 'Take a batch out with deckle withdraw, make room with deckle prune, and change baselines with deckle history.';
END $$;
CREATE TABLE deckle.revision (
    id bigint NOT NULL,
    batch_key bytea NOT NULL,
    batch_id text NOT NULL,
    revision integer NOT NULL,
    is_current boolean NOT NULL,
    date date NOT NULL,
    labels jsonb DEFAULT '{}'::jsonb NOT NULL,
    unit text,
    currency text,
    status text NOT NULL,
    reason text,
    method text,
    profit numeric,
    revenue numeric,
    stock_cost numeric,
    changeover_cost numeric,
    disposal_cost numeric,
    rolls bigint,
    changes integer,
    knife_moves integer,
    material numeric,
    "trim" numeric,
    trim_percent numeric,
    material_mm numeric,
    trim_mm numeric,
    material_kg numeric,
    trim_kg numeric,
    bound numeric,
    gap numeric,
    relaxed_profit numeric,
    nodes bigint,
    seconds numeric,
    queue_wait_seconds numeric DEFAULT 0 NOT NULL,
    attempts integer DEFAULT 1 NOT NULL,
    deckle_version text,
    highs_version text,
    published_at timestamp with time zone NOT NULL,
    solved_at timestamp with time zone DEFAULT now() NOT NULL,
    material_unit text,
    material_amount numeric,
    trim_amount numeric,
    remnant_amount numeric,
    remnant_percent numeric,
    remnant_kg numeric,
    machine_cost numeric,
    shortfall_cost numeric,
    remnant_value numeric,
    withdrawn boolean DEFAULT false NOT NULL,
    CONSTRAINT revision_material_unit_check CHECK ((material_unit = ANY (ARRAY['mm'::text, 'kg'::text, 'm2'::text])))
);
CREATE TABLE deckle.revision_alternative (
    revision_id bigint NOT NULL,
    "position" integer NOT NULL,
    changes integer NOT NULL,
    rolls bigint NOT NULL,
    profit numeric NOT NULL,
    trim_percent numeric NOT NULL
);
CREATE VIEW deckle.alternatives AS
 SELECT r.batch_id,
    r.revision,
    a."position",
    a.changes,
    a.rolls,
    a.profit,
    a.trim_percent,
    (r.changes - a.changes) AS changes_saved,
    (r.profit - a.profit) AS profit_lost,
    r.currency
   FROM (deckle.revision r
     JOIN deckle.revision_alternative a ON ((a.revision_id = r.id)))
  WHERE r.is_current;
CREATE TABLE deckle.baseline (
    id integer NOT NULL,
    first_day date,
    last_day date,
    labels jsonb NOT NULL,
    trim_percent numeric NOT NULL,
    period daterange GENERATED ALWAYS AS (daterange(first_day, last_day, '[]'::text)) STORED,
    precedence integer[] GENERATED ALWAYS AS (ARRAY[(- jsonb_array_length(jsonb_path_query_array(labels, '$.*'::jsonpath))), (COALESCE(last_day, '9999-12-31'::date) - COALESCE(first_day, '0001-01-01'::date)), (- id)]) STORED,
    CONSTRAINT baseline_trim_percent_check CHECK (((trim_percent >= (0)::numeric) AND (trim_percent <= (100)::numeric)))
);
ALTER TABLE deckle.baseline ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME deckle.baseline_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE VIEW deckle.baselines AS
 SELECT id,
    first_day,
    last_day,
    labels,
    trim_percent,
    precedence
   FROM deckle.baseline;
CREATE TABLE deckle.desk_item (
    kind text NOT NULL,
    name bytea NOT NULL,
    content bytea NOT NULL,
    saved_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE deckle.desk_step (
    id bigint NOT NULL,
    batch_key bytea NOT NULL,
    batch_id bytea NOT NULL,
    title bytea NOT NULL,
    setup bytea NOT NULL,
    outcome bytea,
    revision integer NOT NULL,
    made_at timestamp with time zone DEFAULT now() NOT NULL,
    solving boolean NOT NULL,
    stopping boolean DEFAULT false NOT NULL,
    starts integer DEFAULT 0 NOT NULL,
    started_at timestamp with time zone,
    seen_at timestamp with time zone
);
ALTER TABLE deckle.desk_step ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME deckle.desk_step_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE deckle.manual_import (
    batch_key bytea NOT NULL,
    batch_id text NOT NULL,
    unit text NOT NULL,
    manual jsonb NOT NULL,
    imported_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE deckle.message (
    batch_key bytea NOT NULL,
    published_ns bigint NOT NULL,
    sequence bigint NOT NULL,
    digest bytea NOT NULL,
    revision integer NOT NULL,
    starts integer DEFAULT 0 NOT NULL,
    failures integer DEFAULT 0 NOT NULL,
    answered boolean DEFAULT false NOT NULL,
    withdrawn boolean DEFAULT false NOT NULL,
    seen_at timestamp with time zone
);
CREATE VIEW deckle.messages AS
 SELECT m.batch_key,
    m.published_ns,
    m.sequence,
    m.digest,
    m.revision,
    m.withdrawn,
    x.answered,
    ((NOT x.answered) AND COALESCE((m.seen_at > (now() - '00:00:05'::interval)), false)) AS solving
   FROM (deckle.message m
     CROSS JOIN LATERAL ( SELECT (m.answered OR (EXISTS ( SELECT
                   FROM deckle.revision r
                  WHERE ((r.batch_key = m.batch_key) AND (r.revision = m.revision) AND (r.status <> ALL (ARRAY['failed'::text, 'withdrawn'::text])))))) AS answered) x);
CREATE TABLE deckle.migration (
    id integer NOT NULL,
    version_id bigint NOT NULL,
    is_applied boolean NOT NULL,
    tstamp timestamp without time zone DEFAULT now() NOT NULL
);
ALTER TABLE deckle.migration ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME deckle.migration_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE deckle.revision_order (
    revision_id bigint NOT NULL,
    "position" integer NOT NULL,
    order_id text NOT NULL,
    width numeric NOT NULL,
    min bigint NOT NULL,
    max bigint NOT NULL,
    price numeric NOT NULL,
    discount numeric NOT NULL,
    roll_kg numeric,
    due timestamp with time zone,
    quantity bigint,
    surplus bigint,
    finish timestamp with time zone,
    late_minutes numeric,
    measure text,
    customer text,
    order_group text,
    length_m numeric,
    least_amount bigint,
    shortfall_cost numeric,
    amount numeric,
    quantity_kg numeric
);
CREATE VIEW deckle.order_fulfilment AS
 SELECT r.batch_id,
    r.revision,
    r.date,
    r.labels,
    r.status,
    o.order_id,
    o.width,
    r.unit,
    o.min,
    o.max,
    COALESCE(o.quantity, (0)::bigint) AS quantity,
    COALESCE(o.surplus, (0)::bigint) AS surplus,
    (ceil(GREATEST(((o.min)::numeric - x.amount), (0)::numeric)))::bigint AS shortfall,
    COALESCE(o.quantity_kg, (o.roll_kg * (COALESCE(o.quantity, (0)::bigint))::numeric)) AS quantity_kg,
    ((o.price * x.amount) - (o.discount * GREATEST((x.amount - (o.min)::numeric), (0)::numeric))) AS revenue,
    r.currency,
    o.due,
    o.finish,
    o.late_minutes,
    o.customer,
    o.order_group,
    o.length_m,
    COALESCE(o.measure, 'rolls'::text) AS measure,
    x.amount,
    GREATEST(((o.min)::numeric - x.amount), (0)::numeric) AS shortfall_amount,
    COALESCE(o.least_amount, o.min) AS least_amount,
        CASE
            WHEN (o.quantity IS NOT NULL) THEN (o.shortfall_cost * GREATEST(((o.min)::numeric - x.amount), (0)::numeric))
            ELSE NULL::numeric
        END AS shortfall_cost
   FROM ((deckle.revision r
     JOIN deckle.revision_order o ON ((o.revision_id = r.id)))
     CROSS JOIN LATERAL ( SELECT COALESCE(o.amount, (o.quantity)::numeric, (0)::numeric) AS amount) x)
  WHERE r.is_current;
CREATE TABLE deckle.revision_pattern (
    revision_id bigint NOT NULL,
    "position" integer NOT NULL,
    stock text NOT NULL,
    stock_width numeric NOT NULL,
    rolls bigint NOT NULL,
    widths numeric[] NOT NULL,
    pieces jsonb NOT NULL,
    knives numeric[] NOT NULL,
    "trim" numeric NOT NULL,
    machine text,
    locked boolean,
    remnant numeric,
    length_m numeric,
    material_amount numeric,
    trim_amount numeric,
    remnant_amount numeric,
    material_kg numeric,
    trim_kg numeric
);
CREATE VIEW deckle.patterns AS
 SELECT r.batch_id,
    p."position",
    p.stock,
    p.rolls,
    p.widths,
    p."trim",
    r.revision,
    r.unit,
    p.stock_width,
    p.pieces,
    p.knives,
    p.machine,
    COALESCE(p.locked, false) AS locked,
    p.remnant,
    p.length_m,
    COALESCE(p.material_kg, trim_scale((((r.material_kg * p.stock_width) * (p.rolls)::numeric) / r.material))) AS material_kg,
    COALESCE(p.trim_kg, trim_scale((((r.material_kg * p."trim") * (p.rolls)::numeric) / r.material))) AS trim_kg
   FROM (deckle.revision r
     JOIN deckle.revision_pattern p ON ((p.revision_id = r.id)))
  WHERE r.is_current;
CREATE TABLE deckle.revision_document (
    revision_id bigint NOT NULL,
    message bytea,
    batch json,
    plan json NOT NULL
);
CREATE VIEW deckle.plans AS
 SELECT r.batch_id,
    r.revision,
    r.is_current,
    r.date,
    r.status,
    d.batch,
    d.plan,
    i.manual AS imported_manual,
    i.unit AS imported_unit,
    r.batch_key
   FROM ((deckle.revision r
     JOIN deckle.revision_document d ON ((d.revision_id = r.id)))
     LEFT JOIN deckle.manual_import i USING (batch_key))
  WHERE ((r.status <> 'withdrawn'::text) AND (EXISTS ( SELECT
           FROM deckle.revision
          WHERE ((revision.batch_key = r.batch_key) AND revision.is_current))));
CREATE TABLE deckle.revision_manual (
    revision_id bigint NOT NULL,
    source text NOT NULL,
    trim_percent numeric,
    rolls bigint,
    changes integer,
    profit numeric,
    fault text,
    remnant_percent numeric,
    CONSTRAINT revision_manual_check CHECK (((profit IS NULL) OR (fault IS NULL))),
    CONSTRAINT revision_manual_source_check CHECK ((source = ANY (ARRAY['import'::text, 'batch'::text])))
);
CREATE VIEW deckle.trim_comparison AS
 SELECT r.batch_id,
    r.date,
    r.labels,
    round(r.trim_percent, 9) AS trim_percent,
    round(x.percent, 9) AS manual_trim_percent,
        CASE
            WHEN (r.material > (0)::numeric) THEN round(((x.percent - r.trim_percent) - x.kept_beyond), 9)
            ELSE NULL::numeric
        END AS points_saved,
    m.profit AS manual_profit,
    (r.profit - m.profit) AS profit_gain,
    r.revision,
    r.profit,
    r.currency,
    r.unit,
    COALESCE(m.source, 'baseline'::text) AS manual_source,
    m.fault AS manual_fault,
    b.id AS baseline_id,
    r.rolls,
    m.rolls AS manual_rolls,
    r.changes,
    m.changes AS manual_changes,
    r.material_mm,
    r.trim_mm,
    trim_scale(round(((r.material_mm * x.percent) * 0.01), 6)) AS manual_trim_mm,
    r.material_kg,
    r.trim_kg,
    trim_scale(round(((r.material_kg * x.percent) * 0.01), 6)) AS manual_trim_kg,
    round((r.trim_percent + COALESCE(r.remnant_percent, (0)::numeric)), 9) AS trim_with_remnants_percent,
    round((x.percent + COALESCE(m.remnant_percent, (0)::numeric)), 9) AS manual_trim_with_remnants_percent,
    COALESCE(r.material_unit, 'mm'::text) AS material_unit,
    COALESCE(r.material_amount, r.material_mm) AS material_amount
   FROM (((deckle.revision r
     LEFT JOIN deckle.revision_manual m ON ((m.revision_id = r.id)))
     LEFT JOIN LATERAL ( SELECT baseline.id,
            baseline.trim_percent
           FROM deckle.baseline
          WHERE ((baseline.period @> r.date) AND (baseline.labels <@ r.labels))
          ORDER BY baseline.precedence
         LIMIT 1) b ON ((m.revision_id IS NULL)))
     CROSS JOIN LATERAL ( SELECT COALESCE(m.trim_percent, b.trim_percent) AS percent,
            GREATEST((r.remnant_percent - COALESCE(m.remnant_percent, (0)::numeric)), (0)::numeric) AS kept_beyond) x)
  WHERE (r.is_current AND (r.status = ANY (ARRAY['optimal'::text, 'feasible'::text])) AND ((m.revision_id IS NOT NULL) OR (b.id IS NOT NULL)));
CREATE VIEW deckle.profit_by_month AS
 SELECT (date_trunc('month'::text, (date)::timestamp without time zone))::date AS month,
    currency,
        CASE
            WHEN (currency IS NULL) THEN COALESCE(NULLIF(material_unit, 'mm'::text), unit)
            ELSE NULL::text
        END AS unit,
    count(*) AS batches,
    sum(profit) AS profit,
    sum(manual_profit) AS manual_profit,
    sum(profit_gain) AS profit_gain
   FROM deckle.trim_comparison
  WHERE (manual_profit IS NOT NULL)
  GROUP BY ((date_trunc('month'::text, (date)::timestamp without time zone))::date), currency,
        CASE
            WHEN (currency IS NULL) THEN COALESCE(NULLIF(material_unit, 'mm'::text), unit)
            ELSE NULL::text
        END;
CREATE VIEW deckle.results AS
 SELECT batch_id,
    revision,
    date,
    labels,
    status,
    reason,
    method,
    profit,
    bound,
    gap,
    nodes,
    seconds,
    rolls,
    changes,
    "trim",
    trim_percent,
    solved_at,
    unit,
    currency,
    revenue,
    stock_cost,
    changeover_cost,
    disposal_cost,
    relaxed_profit,
    material,
    material_kg,
    trim_kg,
    knife_moves,
    published_at,
    queue_wait_seconds,
    attempts,
    deckle_version,
    highs_version,
    machine_cost,
    shortfall_cost,
    remnant_value,
        CASE
            WHEN (material IS NOT NULL) THEN COALESCE(material_unit, 'mm'::text)
            ELSE NULL::text
        END AS material_unit,
    COALESCE(material_amount, material_mm) AS material_amount,
    COALESCE(trim_amount, trim_mm) AS trim_amount,
    remnant_amount,
    remnant_kg,
    (trim_percent + COALESCE(remnant_percent, (0)::numeric)) AS trim_with_remnants_percent
   FROM deckle.revision
  WHERE is_current;
ALTER TABLE deckle.revision ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME deckle.revision_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE VIEW deckle.revisions AS
 SELECT batch_id,
    revision,
    is_current,
    date,
    labels,
    status,
    reason,
    method,
    profit,
    currency,
    bound,
    gap,
    nodes,
    seconds,
    rolls,
    changes,
    "trim",
    unit,
    trim_percent,
    published_at,
    queue_wait_seconds,
    solved_at,
    withdrawn
   FROM deckle.revision;
CREATE VIEW deckle.solver_performance AS
 SELECT method,
    deckle_version,
    highs_version,
    count(*) AS batches,
    count(*) FILTER (WHERE (status = 'optimal'::text)) AS optimal,
    count(*) FILTER (WHERE (status = 'feasible'::text)) AS feasible,
    count(*) FILTER (WHERE (status = 'infeasible'::text)) AS infeasible,
    count(*) FILTER (WHERE (status = 'unknown'::text)) AS unknown,
    count(*) FILTER (WHERE (status = 'failed'::text)) AS failed,
    round(avg(gap), 9) AS mean_gap,
    max(gap) AS max_gap,
    round(avg(nodes), 3) AS mean_nodes,
    max(nodes) AS max_nodes,
    round(avg(seconds), 6) AS mean_seconds,
    percentile_disc((0.95)::double precision) WITHIN GROUP (ORDER BY seconds) AS p95_seconds,
    max(seconds) AS max_seconds,
    round(avg(queue_wait_seconds), 6) AS mean_queue_wait_seconds,
    max(queue_wait_seconds) AS max_queue_wait_seconds
   FROM deckle.revision
  WHERE (is_current AND (status <> 'rejected'::text))
  GROUP BY method, deckle_version, highs_version;
CREATE VIEW deckle.trim_by_material AS
 WITH plans AS (
         SELECT r.date,
            r.labels,
            COALESCE(r.material_unit, 'mm'::text) AS material_unit,
            (m.revision_id IS NULL) AS needs_baseline,
            (m.trim_percent IS NOT NULL) AS has_own,
            count(*) AS batches,
            count(r.material_kg) AS weighed,
            sum(x.material) AS material,
            sum(COALESCE(r.trim_amount, r.trim_mm)) AS "trim",
            sum(r.remnant_amount) AS remnant,
            sum(r.material_mm) AS material_mm,
            sum(r.trim_mm) AS trim_mm,
            sum(r.material_kg) AS material_kg,
            sum(r.trim_kg) AS trim_kg,
            sum((x.material * m.trim_percent)) AS own,
            sum((r.material_mm * m.trim_percent)) AS own_mm,
            sum((r.material_kg * m.trim_percent)) AS own_kg,
            sum((x.material * x.kept_beyond)) AS kept_beyond,
            sum((r.material_mm * x.kept_beyond)) AS kept_beyond_mm,
            sum((r.material_kg * x.kept_beyond)) AS kept_beyond_kg
           FROM ((deckle.revision r
             LEFT JOIN deckle.revision_manual m ON ((m.revision_id = r.id)))
             CROSS JOIN LATERAL ( SELECT COALESCE(r.material_amount, r.material_mm) AS material,
                        CASE
                            WHEN (r.remnant_percent > (0)::numeric) THEN GREATEST((r.remnant_percent - COALESCE(m.remnant_percent, (0)::numeric)), (0)::numeric)
                            ELSE NULL::numeric
                        END AS kept_beyond) x)
          WHERE (r.is_current AND (r.status = ANY (ARRAY['optimal'::text, 'feasible'::text])))
          GROUP BY r.date, r.labels, COALESCE(r.material_unit, 'mm'::text), (m.revision_id IS NULL), (m.trim_percent IS NOT NULL)
        )
 SELECT p.date,
    p.labels,
    p.material_unit,
    (COALESCE(sum(p.batches) FILTER (WHERE c.compared), (0)::numeric))::bigint AS batches,
    (COALESCE(sum(p.batches) FILTER (WHERE (b.trim_percent IS NOT NULL)), (0)::numeric))::bigint AS baseline_batches,
    sum(p.material) FILTER (WHERE c.compared) AS material_amount,
    sum(p."trim") FILTER (WHERE c.compared) AS trim_amount,
    sum(COALESCE(p.remnant, (0)::numeric)) FILTER (WHERE c.compared) AS remnant_amount,
    trim_scale(round((sum(c.manual) * 0.01), 6)) AS manual_trim_amount,
    trim_scale((round((sum((c.manual - COALESCE(p.kept_beyond, (0)::numeric))) * 0.01), 6) - sum(p."trim") FILTER (WHERE c.compared))) AS saved_amount,
    sum(p.material_mm) FILTER (WHERE c.compared) AS material_mm,
    sum(p.trim_mm) FILTER (WHERE c.compared) AS trim_mm,
    trim_scale(round((sum(c.manual_mm) * 0.01), 6)) AS manual_trim_mm,
    trim_scale((round((sum((c.manual_mm - COALESCE(p.kept_beyond_mm, (0)::numeric))) * 0.01), 6) - sum(p.trim_mm) FILTER (WHERE c.compared))) AS saved_mm,
    (COALESCE(sum(p.weighed) FILTER (WHERE c.compared), (0)::numeric))::bigint AS weighed_batches,
    sum(p.trim_kg) FILTER (WHERE c.compared) AS trim_kg,
    trim_scale(round((sum(c.manual_kg) * 0.01), 6)) AS manual_trim_kg,
    trim_scale((round((sum((c.manual_kg - COALESCE(p.kept_beyond_kg, (0)::numeric))) * 0.01), 6) - sum(p.trim_kg) FILTER (WHERE c.compared))) AS saved_kg,
    (sum(p.batches))::bigint AS planned_batches,
    sum(p.material) AS planned_material_amount,
    sum(p."trim") AS planned_trim_amount,
    sum(COALESCE(p.remnant, (0)::numeric)) AS planned_remnant_amount,
    sum(p.material_mm) AS planned_material_mm,
    sum(p.trim_mm) AS planned_trim_mm
   FROM ((plans p
     LEFT JOIN LATERAL ( SELECT baseline.trim_percent
           FROM deckle.baseline
          WHERE (p.needs_baseline AND (baseline.period @> p.date) AND (baseline.labels <@ p.labels))
          ORDER BY baseline.precedence
         LIMIT 1) b ON (true))
     CROSS JOIN LATERAL ( SELECT (p.has_own OR (b.trim_percent IS NOT NULL)) AS compared,
            COALESCE(p.own, (p.material * b.trim_percent)) AS manual,
            COALESCE(p.own_mm, (p.material_mm * b.trim_percent)) AS manual_mm,
            COALESCE(p.own_kg, (p.material_kg * b.trim_percent)) AS manual_kg) c)
  GROUP BY p.date, p.labels, p.material_unit;
CREATE VIEW deckle.trim_by_day AS
 SELECT date,
    labels,
    (sum(batches))::bigint AS batches,
    (sum(baseline_batches))::bigint AS baseline_batches,
    sum(material_mm) AS material_mm,
    sum(trim_mm) AS trim_mm,
    sum(manual_trim_mm) AS manual_trim_mm,
    (sum(weighed_batches))::bigint AS weighed_batches,
    sum(trim_kg) AS trim_kg,
    sum(manual_trim_kg) AS manual_trim_kg,
    (sum(planned_batches))::bigint AS planned_batches,
    sum(planned_material_mm) AS planned_material_mm,
    sum(planned_trim_mm) AS planned_trim_mm,
    sum(saved_mm) AS saved_mm,
    sum(saved_kg) AS saved_kg
   FROM deckle.trim_by_material
  GROUP BY date, labels;
CREATE VIEW deckle.trim_by_machine AS
 SELECT r.batch_id,
    r.date,
    r.labels,
    p.machine,
    p.rolls,
    COALESCE(r.material_unit, 'mm'::text) AS material_unit,
    x.material AS material_amount,
    x."trim" AS trim_amount,
    p.remnant AS remnant_amount,
    round((((100)::numeric * x."trim") / NULLIF(x.material, (0)::numeric)), 9) AS trim_percent,
    round((((100)::numeric * (x."trim" + p.remnant)) / NULLIF(x.material, (0)::numeric)), 9) AS trim_with_remnants_percent,
    COALESCE(p.material_kg, r.material_kg) AS material_kg,
    COALESCE(p.trim_kg, r.trim_kg) AS trim_kg
   FROM ((deckle.revision r
     JOIN ( SELECT revision_pattern.revision_id,
            revision_pattern.machine,
            (sum(revision_pattern.rolls))::bigint AS rolls,
            sum(revision_pattern.material_amount) AS material,
            sum(revision_pattern.trim_amount) AS "trim",
            COALESCE(sum(revision_pattern.remnant_amount), (0)::numeric) AS remnant,
            sum(revision_pattern.material_kg) AS material_kg,
            sum(revision_pattern.trim_kg) AS trim_kg
           FROM deckle.revision_pattern
          GROUP BY revision_pattern.revision_id, revision_pattern.machine) p ON ((p.revision_id = r.id)))
     CROSS JOIN LATERAL ( SELECT COALESCE(p.material, r.material_mm) AS material,
            COALESCE(p."trim", r.trim_mm) AS "trim") x)
  WHERE r.is_current;
CREATE VIEW deckle.trim_by_month AS
 WITH units AS (
         SELECT (date_trunc('month'::text, (trim_by_material.date)::timestamp without time zone))::date AS month,
            sum(trim_by_material.batches) AS batches,
            sum(trim_by_material.baseline_batches) AS baseline_batches,
            sum(trim_by_material.planned_batches) AS planned_batches,
            sum(trim_by_material.material_mm) AS material_mm,
            sum(trim_by_material.planned_material_mm) AS planned_material_mm,
            (sum(trim_by_material.material_mm) / NULLIF(sum(trim_by_material.material_amount), (0)::numeric)) AS weight,
            (sum(trim_by_material.planned_material_mm) / NULLIF(sum(trim_by_material.planned_material_amount), (0)::numeric)) AS planned_weight,
            sum(trim_by_material.trim_amount) AS "trim",
            sum(trim_by_material.remnant_amount) AS remnant,
            sum(trim_by_material.manual_trim_amount) AS manual,
            sum(trim_by_material.saved_amount) AS saved,
            sum(trim_by_material.planned_trim_amount) AS planned_trim,
            sum(trim_by_material.planned_remnant_amount) AS planned_remnant,
            sum(trim_by_material.weighed_batches) AS weighed_batches,
            sum(trim_by_material.trim_kg) AS trim_kg,
            sum(trim_by_material.manual_trim_kg) AS manual_trim_kg,
            sum(trim_by_material.saved_kg) AS saved_kg,
            sum(trim_by_material.saved_amount) FILTER (WHERE (trim_by_material.material_unit = 'm2'::text)) AS saved_m2
           FROM deckle.trim_by_material
          GROUP BY ((date_trunc('month'::text, (trim_by_material.date)::timestamp without time zone))::date), trim_by_material.material_unit
        )
 SELECT month,
    (sum(batches))::bigint AS batches,
    round((((100)::numeric * sum((weight * "trim"))) / NULLIF(sum(material_mm), (0)::numeric)), 9) AS trim_percent,
    round((((100)::numeric * sum((weight * manual))) / NULLIF(sum(material_mm), (0)::numeric)), 9) AS manual_trim_percent,
    round((((100)::numeric * sum((weight * saved))) / NULLIF(sum(material_mm), (0)::numeric)), 9) AS points_saved,
    (sum(baseline_batches))::bigint AS baseline_batches,
    sum(material_mm) AS material_mm,
    trim_scale(round(sum((COALESCE(weight, (0)::numeric) * saved)), 9)) AS saved_mm,
    (sum(weighed_batches))::bigint AS weighed_batches,
    sum(trim_kg) AS trim_kg,
    sum(manual_trim_kg) AS manual_trim_kg,
    sum(saved_kg) AS saved_kg,
    (sum(planned_batches))::bigint AS planned_batches,
    round((((100)::numeric * sum((planned_weight * planned_trim))) / NULLIF(sum(planned_material_mm), (0)::numeric)), 9) AS planned_trim_percent,
    round((((100)::numeric * sum((weight * ("trim" + remnant)))) / NULLIF(sum(material_mm), (0)::numeric)), 9) AS trim_with_remnants_percent,
    round((((100)::numeric * sum((planned_weight * (planned_trim + planned_remnant)))) / NULLIF(sum(planned_material_mm), (0)::numeric)), 9) AS planned_trim_with_remnants_percent,
    sum(saved_m2) AS saved_m2
   FROM units
  GROUP BY month;
INSERT INTO deckle.baseline OVERRIDING SYSTEM VALUE VALUES (1, NULL, NULL, '{}', 12, DEFAULT, DEFAULT);
INSERT INTO deckle.desk_item VALUES ('machine', '\x4f6c64204265747479', '\x7b224e616d65223a224f6c64204265747479222c2246696c65223a6e756c6c2c2243686f69636573223a5b7b226f7074696f6e223a2273746f636b222c2276616c7565223a2232303030227d2c7b226f7074696f6e223a22656467652d7472696d222c2276616c7565223a2235227d2c7b226f7074696f6e223a226d61782d706965636573222c2276616c7565223a2235227d2c7b226f7074696f6e223a226368616e67652d636f7374222c2276616c7565223a2231227d2c7b226f7074696f6e223a226d696e2d706965636573222c2276616c7565223a2232227d5d7d', '2026-12-21 04:40:10.272569+00');
INSERT INTO deckle.desk_item VALUES ('draft', '\x47554c3458534f5450354b484a533346425746584b584b523350', '\x7b224f7264657273223a7b224e616d65223a2270617374656420726f7773222c2244617461223a2254334a6b5a584937553278706444745362327873637a744e5958674b515473354d4441734e5473324f7a6b4b516a73324d4441374e44733443673d3d227d2c2248656164657273223a2263363163623665613939663864623630393436303463656364663238396632333863353630346635643465613666643663343637663933653261346137636566222c22436f7272656374696f6e73223a5b7b226f7074696f6e223a22646563696d616c222c2276616c7565223a22636f6d6d61227d2c7b226f7074696f6e223a22636f6c756d6e222c2276616c7565223a2277696474683d536c6974227d5d2c22526563616c6c6564223a66616c73652c224d616368696e65223a7b224e616d65223a224f6c64204265747479222c2246696c65223a6e756c6c2c2243686f69636573223a5b7b226f7074696f6e223a2273746f636b222c2276616c7565223a2232303030227d2c7b226f7074696f6e223a22656467652d7472696d222c2276616c7565223a2235227d2c7b226f7074696f6e223a226d61782d706965636573222c2276616c7565223a2235227d2c7b226f7074696f6e223a226368616e67652d636f7374222c2276616c7565223a2231227d2c7b226f7074696f6e223a226d696e2d706965636573222c2276616c7565223a2232227d5d7d2c2253746f636b223a6e756c6c2c22546f646179223a5b7b226f7074696f6e223a2263757272656e742d73657474696e67222c2276616c7565223a223630302b363030227d5d2c224e616d65223a227368696674222c2244617465223a22323032362d30362d3032222c225365636f6e6473223a357d', '2026-12-21 04:40:10.27321+00');
INSERT INTO deckle.desk_item VALUES ('corrections', '\x63363163623665613939663864623630393436303463656364663238396632333863353630346635643465613666643663343637663933653261346137636566', '\x7b22436f7272656374696f6e73223a5b7b226f7074696f6e223a22646563696d616c222c2276616c7565223a22636f6d6d61227d2c7b226f7074696f6e223a22636f6c756d6e222c2276616c7565223a2277696474683d536c6974227d5d2c224d616368696e65223a224f6c64204265747479227d', '2026-12-21 04:40:10.273287+00');
INSERT INTO deckle.desk_item VALUES ('draft', '\x33584d325436574d48584250534f5642374e3545415556505a34', '\x7b224f7264657273223a7b224e616d65223a2270617374656420726f7773222c2244617461223a2254334a6b5a58497356326c6b64476773556d397362484d7354574634436b45734f5441774c4451734f416f3d227d2c2248656164657273223a2266303563636531376530643537316231643737383463326261303364363562623930373831646530393864393530386565346636366665613939363530633962222c22436f7272656374696f6e73223a6e756c6c2c22526563616c6c6564223a66616c73652c224d616368696e65223a7b224e616d65223a22222c2246696c65223a6e756c6c2c2243686f69636573223a5b7b226f7074696f6e223a2273746f636b222c2276616c7565223a2232303030227d5d7d2c2253746f636b223a6e756c6c2c22546f646179223a6e756c6c2c224e616d65223a22656469746564222c2244617465223a22323032362d31322d3231222c225365636f6e6473223a307d', '2026-12-21 04:40:10.389664+00');
INSERT INTO deckle.desk_item VALUES ('corrections', '\x66303563636531376530643537316231643737383463326261303364363562623930373831646530393864393530386565346636366665613939363530633962', '\x7b22436f7272656374696f6e73223a6e756c6c2c224d616368696e65223a22227d', '2026-12-21 04:40:10.38981+00');
INSERT INTO deckle.desk_item VALUES ('draft', '\x584648534f4c5a4d35574e434b514354474d36544d454c4d3754', '\x7b224f7264657273223a7b224e616d65223a2270617374656420726f7773222c2244617461223a2254334a6b5a58497356326c6b64476773556d397362484d4b515377354d4441734d54414b227d2c2248656164657273223a2236306662353664386264653233636430333538653337306436366633393234656633643863323234303166363633653664643963623331633961636230653432222c22436f7272656374696f6e73223a6e756c6c2c22526563616c6c6564223a66616c73652c224d616368696e65223a7b224e616d65223a22222c2246696c65223a6e756c6c2c2243686f69636573223a5b7b226f7074696f6e223a2273746f636b222c2276616c7565223a2232303030227d5d7d2c2253746f636b223a6e756c6c2c22546f646179223a5b7b226f7074696f6e223a22617661696c61626c65222c2276616c7565223a2232227d5d2c224e616d65223a22737475636b222c2244617465223a22323032362d31322d3231222c225365636f6e6473223a307d', '2026-12-21 04:40:10.457559+00');
INSERT INTO deckle.desk_item VALUES ('corrections', '\x36306662353664386264653233636430333538653337306436366633393234656633643863323234303166363633653664643963623331633961636230653432', '\x7b22436f7272656374696f6e73223a6e756c6c2c224d616368696e65223a22227d', '2026-12-21 04:40:10.457658+00');
INSERT INTO deckle.desk_step OVERRIDING SYSTEM VALUE VALUES (1, '\xecd3fad7a4d35d7130c6748352d88f164f156375925f87464afe21b344af97dd', '\x7368696674', '\x506c616e6e656420746865206f7264657273', '\x7b226261746368223a7b226964223a227368696674222c22756e6974223a226d6d222c2264617465223a22323032362d30362d3032222c2273746f636b223a5b7b226964223a2232303030222c227769647468223a323030302c22656467655f7472696d223a352c226d61785f75736564223a313939302c226d61785f706965636573223a352c22636f7374223a323030307d5d2c226f7264657273223a5b7b226964223a2241222c227769647468223a3930302e352c226d696e223a362c226d6178223a397d2c7b226964223a2242222c227769647468223a3630302c226d696e223a342c226d6178223a387d5d2c226368616e67655f636f7374223a312c226d696e5f706965636573223a322c2263757272656e745f73657474696e67223a5b3630302c3630305d2c22616c7465726e617469766573223a342c2274696d655f6c696d69745f7365636f6e6473223a352c226d6574686f64223a226175746f227d2c226472616674223a2247554c3458534f5450354b484a533346425746584b584b523350227d', '\x7b22706c616e223a7b2262617463685f6964223a227368696674222c226d6574686f64223a226175746f222c22737461747573223a226f7074696d616c222c2270726f666974223a2d31303030312c22726576656e7565223a302c2273746f636b5f636f7374223a31303030302c226368616e67656f7665725f636f7374223a312c22646973706f73616c5f636f7374223a302c22626f756e64223a2d31303030312c22676170223a302c2272656c617865645f70726f666974223a2d383636382e3038333333332c226e6f646573223a3130372c227365636f6e6473223a302e3033363438333631362c22726f6c6c73223a352c226368616e676573223a312c227472696d223a323139372c227472696d5f70657263656e74223a32312e39372c226b6e6966655f6d6f766573223a322c227061747465726e73223a5b7b2273746f636b223a2232303030222c22726f6c6c73223a322c22706965636573223a5b7b226f72646572223a2242222c227769647468223a3630302c22636f756e74223a327d5d2c227472696d223a3830302c226b6e69766573223a5b352c3630352c313230355d7d2c7b2273746f636b223a2232303030222c22726f6c6c73223a332c22706965636573223a5b7b226f72646572223a2241222c227769647468223a3930302e352c22636f756e74223a327d5d2c227472696d223a3139392c226b6e69766573223a5b352c3930352e352c313830365d7d5d2c2270726f64756374696f6e223a5b7b226f72646572223a2241222c227175616e74697479223a362c22737572706c7573223a307d2c7b226f72646572223a2242222c227175616e74697479223a342c22737572706c7573223a307d5d7d2c2274696d655f6c696d6974223a353030303030303030307d', 0, '2026-12-21 04:40:10.274969+00', false, false, 1, '2026-12-21 04:40:10.277192+00', '2026-12-21 04:40:10.277192+00');
INSERT INTO deckle.desk_step OVERRIDING SYSTEM VALUE VALUES (2, '\xecd3fad7a4d35d7130c6748352d88f164f156375925f87464afe21b344af97dd', '\x7368696674', '\x4d61726b65642031206f66207468652072617720726f6c6c73206f66207061747465726e203120617320637574', '\x7b226261746368223a7b226964223a227368696674222c22756e6974223a226d6d222c2264617465223a22323032362d30362d3032222c2273746f636b223a5b7b226964223a2232303030222c227769647468223a323030302c22656467655f7472696d223a352c226d61785f75736564223a313939302c226d61785f706965636573223a352c22636f7374223a323030307d5d2c226f7264657273223a5b7b226964223a2241222c227769647468223a3930302e352c226d696e223a362c226d6178223a397d2c7b226964223a2242222c227769647468223a3630302c226d696e223a342c226d6178223a387d5d2c226368616e67655f636f7374223a312c226d696e5f706965636573223a322c2263757272656e745f73657474696e67223a5b3630302c3630305d2c226c6f636b6564223a5b7b2273746f636b223a2232303030222c22726f6c6c73223a312c22706965636573223a5b7b226f72646572223a2242222c227769647468223a3630302c22636f756e74223a327d5d2c227472696d223a307d5d2c22616c7465726e617469766573223a342c2274696d655f6c696d69745f7365636f6e6473223a352c226d6574686f64223a226175746f227d2c22637574223a7b22223a317d2c226f726967696e223a312c226472616674223a2247554c3458534f5450354b484a533346425746584b584b523350227d', '\x7b22706c616e223a7b2262617463685f6964223a227368696674222c226d6574686f64223a226175746f222c22737461747573223a226f7074696d616c222c22726561736f6e223a224368616e6765642062792074686520706c616e6e65722e222c2270726f666974223a2d31303030312c22726576656e7565223a302c2273746f636b5f636f7374223a31303030302c226368616e67656f7665725f636f7374223a312c22646973706f73616c5f636f7374223a302c22626f756e64223a2d31303030312c22676170223a302c2272656c617865645f70726f666974223a6e756c6c2c226e6f646573223a3130372c227365636f6e6473223a302e3033363438333631362c22726f6c6c73223a352c226368616e676573223a312c227472696d223a323139372c227472696d5f70657263656e74223a32312e39372c226b6e6966655f6d6f766573223a322c227061747465726e73223a5b7b2273746f636b223a2232303030222c22726f6c6c73223a312c22706965636573223a5b7b226f72646572223a2242222c227769647468223a3630302c22636f756e74223a327d5d2c227472696d223a3830302c226b6e69766573223a5b352c3630352c313230355d2c226c6f636b6564223a747275657d2c7b2273746f636b223a2232303030222c22726f6c6c73223a312c22706965636573223a5b7b226f72646572223a2242222c227769647468223a3630302c22636f756e74223a327d5d2c227472696d223a3830302c226b6e69766573223a5b352c3630352c313230355d7d2c7b2273746f636b223a2232303030222c22726f6c6c73223a332c22706965636573223a5b7b226f72646572223a2241222c227769647468223a3930302e352c22636f756e74223a327d5d2c227472696d223a3139392c226b6e69766573223a5b352c3930352e352c313830365d7d5d2c2270726f64756374696f6e223a5b7b226f72646572223a2241222c227175616e74697479223a362c22737572706c7573223a307d2c7b226f72646572223a2242222c227175616e74697479223a342c22737572706c7573223a307d5d7d7d', 1, '2026-12-21 04:40:10.376361+00', false, false, 0, NULL, NULL);
INSERT INTO deckle.desk_step OVERRIDING SYSTEM VALUE VALUES (4, '\x1fb9f4097256db2d7b1e13aff79cee44339891a31c556b9cf6093885773b3618', '\x656469746564', '\x506c616e6e656420746865206f7264657273', '\x7b226261746368223a7b226964223a22656469746564222c22756e6974223a226d6d222c2264617465223a22323032362d31322d3231222c2273746f636b223a5b7b226964223a2232303030222c227769647468223a323030302c226d61785f75736564223a323030302c22636f7374223a323030307d5d2c226f7264657273223a5b7b226964223a2241222c227769647468223a3930302c226d696e223a342c226d6178223a387d5d2c22616c7465726e617469766573223a342c2274696d655f6c696d69745f7365636f6e6473223a33302c226d6574686f64223a226175746f227d2c226472616674223a2233584d325436574d48584250534f5642374e3545415556505a34227d', '\x7b22706c616e223a7b2262617463685f6964223a22656469746564222c226d6574686f64223a226175746f222c22737461747573223a226f7074696d616c222c2270726f666974223a2d343030302c22726576656e7565223a302c2273746f636b5f636f7374223a343030302c226368616e67656f7665725f636f7374223a302c22646973706f73616c5f636f7374223a302c22626f756e64223a2d343030302c22676170223a302c2272656c617865645f70726f666974223a2d343030302c226e6f646573223a312c227365636f6e6473223a302e3031333433313134382c22726f6c6c73223a322c226368616e676573223a302c227472696d223a3430302c227472696d5f70657263656e74223a31302c226b6e6966655f6d6f766573223a302c227061747465726e73223a5b7b2273746f636b223a2232303030222c22726f6c6c73223a322c22706965636573223a5b7b226f72646572223a2241222c227769647468223a3930302c22636f756e74223a327d5d2c227472696d223a3230302c226b6e69766573223a5b3930302c313830305d7d5d2c2270726f64756374696f6e223a5b7b226f72646572223a2241222c227175616e74697479223a342c22737572706c7573223a307d5d7d2c2274696d655f6c696d6974223a33303030303030303030307d', 0, '2026-12-21 04:40:10.390529+00', false, false, 1, '2026-12-21 04:40:10.392514+00', '2026-12-21 04:40:10.392514+00');
INSERT INTO deckle.desk_step OVERRIDING SYSTEM VALUE VALUES (5, '\x1fb9f4097256db2d7b1e13aff79cee44339891a31c556b9cf6093885773b3618', '\x656469746564', '\x4368616e676564207061747465726e2031', '\x7b226261746368223a7b226964223a22656469746564222c22756e6974223a226d6d222c2264617465223a22323032362d31322d3231222c2273746f636b223a5b7b226964223a2232303030222c227769647468223a323030302c226d61785f75736564223a323030302c22636f7374223a323030307d5d2c226f7264657273223a5b7b226964223a2241222c227769647468223a3930302c226d696e223a342c226d6178223a387d5d2c22616c7465726e617469766573223a342c2274696d655f6c696d69745f7365636f6e6473223a33302c226d6574686f64223a226175746f227d2c226f726967696e223a342c226472616674223a2233584d325436574d48584250534f5642374e3545415556505a34227d', '\x7b22706c616e223a7b2262617463685f6964223a22656469746564222c226d6574686f64223a226175746f222c22737461747573223a226665617369626c65222c22726561736f6e223a224368616e6765642062792074686520706c616e6e65722e222c2270726f666974223a2d363030302c22726576656e7565223a302c2273746f636b5f636f7374223a363030302c226368616e67656f7665725f636f7374223a302c22646973706f73616c5f636f7374223a302c22626f756e64223a2d343030302c22676170223a302e333333333333333333333333333333332c2272656c617865645f70726f666974223a6e756c6c2c226e6f646573223a312c227365636f6e6473223a302e3031333433313134382c22726f6c6c73223a332c226368616e676573223a302c227472696d223a3630302c227472696d5f70657263656e74223a31302c226b6e6966655f6d6f766573223a302c227061747465726e73223a5b7b2273746f636b223a2232303030222c22726f6c6c73223a332c22706965636573223a5b7b226f72646572223a2241222c227769647468223a3930302c22636f756e74223a327d5d2c227472696d223a3230302c226b6e69766573223a5b3930302c313830305d7d5d2c2270726f64756374696f6e223a5b7b226f72646572223a2241222c227175616e74697479223a362c22737572706c7573223a327d5d7d7d', 1, '2026-12-21 04:40:10.449214+00', false, false, 0, NULL, NULL);
INSERT INTO deckle.desk_step OVERRIDING SYSTEM VALUE VALUES (6, '\x9c05ce79d0bfe037953b11f168069e5af4ea2605b8534a188f64dee6c0b643fe', '\x737475636b', '\x506c616e6e656420746865206f7264657273', '\x7b226261746368223a7b226964223a22737475636b222c22756e6974223a226d6d222c2264617465223a22323032362d31322d3231222c2273746f636b223a5b7b226964223a2232303030222c227769647468223a323030302c226d61785f75736564223a323030302c22636f7374223a323030302c22617661696c61626c65223a327d5d2c226f7264657273223a5b7b226964223a2241222c227769647468223a3930302c226d696e223a31302c226d6178223a31307d5d2c22616c7465726e617469766573223a342c2274696d655f6c696d69745f7365636f6e6473223a33302c226d6574686f64223a226175746f227d2c226472616674223a22584648534f4c5a4d35574e434b514354474d36544d454c4d3754227d', '\x7b22706c616e223a7b2262617463685f6964223a22737475636b222c226d6574686f64223a226175746f222c22737461747573223a22696e6665617369626c65222c22726561736f6e223a2253746f636b20323030302072756e732073686f7274206279203320726f6c6c733a20697420686173203220617661696c61626c652e222c22626f756e64223a6e756c6c2c22676170223a6e756c6c2c2272656c617865645f70726f666974223a6e756c6c2c226e6f646573223a312c227365636f6e6473223a302e3030303337323636382c227061747465726e73223a5b5d2c2270726f64756374696f6e223a5b5d2c2270726f666974223a6e756c6c2c22726576656e7565223a6e756c6c2c2273746f636b5f636f7374223a6e756c6c2c226368616e67656f7665725f636f7374223a6e756c6c2c22646973706f73616c5f636f7374223a6e756c6c2c22726f6c6c73223a6e756c6c2c226368616e676573223a6e756c6c2c227472696d223a6e756c6c2c227472696d5f70657263656e74223a6e756c6c2c226b6e6966655f6d6f766573223a6e756c6c7d2c2272656d6564696573223a5b7b226368616e6765223a2233206d6f7265206f662073746f636b20323030302028617661696c61626c65203520696e7374656164206f66203229222c226261746368223a7b226964223a22737475636b222c22756e6974223a226d6d222c2264617465223a22323032362d31322d3231222c2273746f636b223a5b7b226964223a2232303030222c227769647468223a323030302c226d61785f75736564223a323030302c22636f7374223a323030302c22617661696c61626c65223a357d5d2c226f7264657273223a5b7b226964223a2241222c227769647468223a3930302c226d696e223a31302c226d6178223a31307d5d2c22616c7465726e617469766573223a342c2274696d655f6c696d69745f7365636f6e6473223a33302c226d6574686f64223a226175746f227d7d2c7b226368616e6765223a223620666577657220726f6c6c73206f66204120286d696e203420696e7374656164206f6620313029222c226261746368223a7b226964223a22737475636b222c22756e6974223a226d6d222c2264617465223a22323032362d31322d3231222c2273746f636b223a5b7b226964223a2232303030222c227769647468223a323030302c226d61785f75736564223a323030302c22636f7374223a323030302c22617661696c61626c65223a327d5d2c226f7264657273223a5b7b226964223a2241222c227769647468223a3930302c226d696e223a342c226d6178223a31307d5d2c22616c7465726e617469766573223a342c2274696d655f6c696d69745f7365636f6e6473223a33302c226d6574686f64223a226175746f227d7d2c7b226368616e6765223a2264656c69766572696e6720412073686f7274206279203620726f6c6c732028612073686f727466616c6c5f636f73742c2077697468206c65617374203429222c226261746368223a7b226964223a22737475636b222c22756e6974223a226d6d222c2264617465223a22323032362d31322d3231222c2273746f636b223a5b7b226964223a2232303030222c227769647468223a323030302c226d61785f75736564223a323030302c22636f7374223a323030302c22617661696c61626c65223a327d5d2c226f7264657273223a5b7b226964223a2241222c227769647468223a3930302c226d696e223a31302c226d6178223a31302c2273686f727466616c6c5f636f7374223a343030302c226c65617374223a347d5d2c22616c7465726e617469766573223a342c2274696d655f6c696d69745f7365636f6e6473223a33302c226d6574686f64223a226175746f227d7d5d2c2274696d655f6c696d6974223a33303030303030303030307d', 0, '2026-12-21 04:40:10.458325+00', false, false, 1, '2026-12-21 04:40:10.460231+00', '2026-12-21 04:40:10.460231+00');
INSERT INTO deckle.manual_import VALUES ('\x5f54227b74fbba7743c47cd286b4873f2e17331518d56facfc03e34cde4a0950', 'imported', '', '{"patterns": [{"trim": 0, "rolls": 4, "stock": "100", "pieces": [{"count": 1, "order": "45", "width": 45}]}]}', '2026-12-21 04:40:10.176353+00');
INSERT INTO deckle.message VALUES ('\xb86262f9bc892590bb31dfa5a4ee870d555188e43214a1a0ae261bd95a2a4470', 1797828008342842240, 1, '\x0fc5c020aa37e60d5cb5332693918ce1c4c8452dcbccb478c2696a3dacaf848f', 1, 1, 0, true, false, '2026-12-21 04:40:09.374155+00');
INSERT INTO deckle.message VALUES ('\xbee4204d9c4257fb5e20e78cbd051ac5e2c558408159bcaaada315635e5f46ca', 1797828008344411565, 2, '\x0bc598c44ceaa87c460f1fca8ede9dc877ef750dc916b7f2b691019d949cbb0a', 1, 1, 0, true, false, '2026-12-21 04:40:09.714201+00');
INSERT INTO deckle.message VALUES ('\xd618fb157a4b382e92fcd4a830c5fa8adef45a809543c524f7904e38f867dac8', 1797828008344723753, 3, '\x4c8e90134aec807c3574c590627097714ca551cacabc45abae7d1013c9a03b72', 1, 1, 0, true, false, '2026-12-21 04:40:09.771098+00');
INSERT INTO deckle.message VALUES ('\xb4d5c711b03c3d0e43b1675480d1ef8155517f261f41db1d02b176147584322c', 1797828008344921927, 4, '\x6e33ae4fa72f2ff1c1a59eb6bfdb5970b83e6b282618c69e49dda178c4ce4fd8', 1, 1, 0, true, false, '2026-12-21 04:40:09.787509+00');
INSERT INTO deckle.message VALUES ('\x795f4249117f6a5636ed9909888fc05b10294722c9e398dc22cfca184e0a9f91', 1797828009836729988, 5, '\xbc57b8e4a2ed4d9b49b45fe42fe1f79208aa5169c50d70446375721501d85450', 1, 1, 0, true, false, '2026-12-21 04:40:09.837545+00');
INSERT INTO deckle.message VALUES ('\xa78429899bb825ce667d25d92e2cde488f8a7d6871bb2be7365601cad6b0a8f2', 1797828009959891453, 6, '\xddde41506d200659ac67dc659e74f4168d18e3b858f8997788be14524d03508a', 1, 1, 0, true, false, '2026-12-21 04:40:09.96111+00');
INSERT INTO deckle.message VALUES ('\xfd60c459d03b66a8600f5c72ca868c83ad2708810fa3140b03abb35b3b91d931', 1797828010072171301, 7, '\x27d7dbf5edab59f4a5250bc74e9df7bfe3f2dceebaff0af3d5ec13dae2c56b8d', 1, 1, 0, true, true, '2026-12-21 04:40:10.072737+00');
INSERT INTO deckle.message VALUES ('\x5f54227b74fbba7743c47cd286b4873f2e17331518d56facfc03e34cde4a0950', 1797828010142991400, 8, '\x203d02b9333f0c379d2a01ed26826880d40a1bdf9e0dc1b1f080aff0d92c6ca1', 1, 1, 0, true, false, '2026-12-21 04:40:10.143731+00');
INSERT INTO deckle.message VALUES ('\xecd3fad7a4d35d7130c6748352d88f164f156375925f87464afe21b344af97dd', 1797828010381289898, 0, '\x45e3f97995237f61f6bc393dcdbe3a9df65d66ea953d5dfb26bffe58d58f5f61', 1, 1, 0, true, false, NULL);
INSERT INTO deckle.message VALUES ('\x1fb9f4097256db2d7b1e13aff79cee44339891a31c556b9cf6093885773b3618', 1797828010452936947, 0, '\xd70c731963cd2184b011b7d2c285436078be4a5b1d4e5f4582fa715bdcdb9fa5', 1, 1, 0, true, false, NULL);
INSERT INTO deckle.migration VALUES (1, 0, true, '2026-12-21 04:40:08.117513');
INSERT INTO deckle.migration VALUES (2, 1, true, '2026-12-21 04:40:08.127407');
INSERT INTO deckle.migration VALUES (3, 2, true, '2026-12-21 04:40:08.127407');
INSERT INTO deckle.migration VALUES (4, 3, true, '2026-12-21 04:40:08.127407');
INSERT INTO deckle.migration VALUES (5, 4, true, '2026-12-21 04:40:08.127407');
INSERT INTO deckle.migration VALUES (6, 5, true, '2026-12-21 04:40:08.127407');
INSERT INTO deckle.migration VALUES (7, 6, true, '2026-12-21 04:40:08.127407');
INSERT INTO deckle.migration VALUES (8, 7, true, '2026-12-21 04:40:08.127407');
INSERT INTO deckle.migration VALUES (9, 8, true, '2026-12-21 04:40:08.127407');
INSERT INTO deckle.migration VALUES (10, 9, true, '2026-12-21 04:40:08.127407');
INSERT INTO deckle.migration VALUES (11, 10, true, '2026-12-21 04:40:08.127407');
INSERT INTO deckle.revision OVERRIDING SYSTEM VALUE VALUES (1, '\xb86262f9bc892590bb31dfa5a4ee870d555188e43214a1a0ae261bd95a2a4470', 'steel', 1, true, '2026-06-01', '{"grade": "DC01", "thickness": "1.0"}', 'mm', 'EUR', 'optimal', NULL, 'auto', 8089.57599, 40920.24399, 32275.1, 540, 0, 4, 3, 7, 5000, 119, 2.2956332966629995, 5000, 114.781664833, 45450, 1043.365333333, 8089.57599, 0, 8699.874606, 4766, 1.348508, 0.007179, 1, '0.1.0', '1.15.1', '2026-12-21 04:40:08.342842+00', '2026-12-21 04:40:09.706081+00', 'kg', 45450, 1043.365333333, NULL, NULL, NULL, NULL, 15.568, NULL, false);
INSERT INTO deckle.revision OVERRIDING SYSTEM VALUE VALUES (2, '\xbee4204d9c4257fb5e20e78cbd051ac5e2c558408159bcaaada315635e5f46ca', 'two-slitters', 1, true, '2026-12-21', '{}', 'mm', 'EUR', 'optimal', NULL, 'auto', 5555, 24260, 18180, 170, 0, 14, 3, 7, 30300, 480, 1.5841584158415842, 30300, 480, NULL, NULL, 5555, 0, 5648.333333, 250, 0.036838, 1.360242, 1, '0.1.0', '1.15.1', '2026-12-21 04:40:08.344412+00', '2026-12-21 04:40:09.767433+00', 'mm', 30300, 480, NULL, NULL, NULL, 355, NULL, NULL, false);
INSERT INTO deckle.revision OVERRIDING SYSTEM VALUE VALUES (3, '\xd618fb157a4b382e92fcd4a830c5fa8adef45a809543c524f7904e38f867dac8', 'monday', 1, true, '2026-12-21', '{}', 'mm', 'EUR', 'optimal', NULL, 'auto', 2215.4575, 11100, 9672, 80, 0, 3, 1, 1, 4800, 40, 1.7864583333333333, 4800, 85.75, 3120, 55.7375, 2215.4575, 0, 2587, 257, 0.007455, 1.426325, 1, '0.1.0', '1.15.1', '2026-12-21 04:40:08.344724+00', '2026-12-21 04:40:09.785088+00', 'kg', 3120, 55.7375, 399.75, 12.8125, 399.75, NULL, NULL, 867.4575, false);
INSERT INTO deckle.revision OVERRIDING SYSTEM VALUE VALUES (4, '\xb4d5c711b03c3d0e43b1675480d1ef8155517f261f41db1d02b176147584322c', 'against-a-manual-plan', 1, true, '2026-12-21', '{}', 'in', 'USD', 'optimal', NULL, 'auto', 1030, 5480, 4400, 50, 0, 11, 2, 4, 1100, 90.25, 8.204545454545455, 27940, 2292.35, NULL, NULL, 1030, 0, 1325.833333, 160, 0.006191, 1.442550, 1, '0.1.0', '1.15.1', '2026-12-21 04:40:08.344922+00', '2026-12-21 04:40:09.795953+00', 'mm', 27940, 2292.35, NULL, NULL, NULL, NULL, NULL, NULL, false);
INSERT INTO deckle.revision OVERRIDING SYSTEM VALUE VALUES (5, '\x795f4249117f6a5636ed9909888fc05b10294722c9e398dc22cfca184e0a9f91', 'kraft-monday', 1, true, '2026-06-01', '{}', 'mm', NULL, 'optimal', NULL, 'auto', -46800, 0, 46200, 600, 0, 11, 2, 7, 46200, 1500, 3.2467532467532467, 46200, 1500, 33264, 1080, -46800, 0, -44800.810811, 186, 0.081003, 0.000727, 1, '0.1.0', '1.15.1', '2026-12-21 04:40:09.83673+00', '2026-12-21 04:40:09.921039+00', 'mm', 46200, 1500, NULL, NULL, NULL, NULL, NULL, NULL, false);
INSERT INTO deckle.revision OVERRIDING SYSTEM VALUE VALUES (6, '\xa78429899bb825ce667d25d92e2cde488f8a7d6871bb2be7365601cad6b0a8f2', 'Müller', 1, true, '2026-06-01', '{"mill": "Müller''s"}', 'mm', NULL, 'optimal', NULL, 'auto', -300, 0, 300, 0, 0, 3, 1, 2, 300, 0, 0, 300, 0, NULL, NULL, -300, 0, -300, 92, 0.066822, 0.000767, 1, '0.1.0', '1.15.1', '2026-12-21 04:40:09.959891+00', '2026-12-21 04:40:10.030389+00', 'mm', 300, 0, NULL, NULL, NULL, NULL, NULL, NULL, false);
INSERT INTO deckle.revision OVERRIDING SYSTEM VALUE VALUES (7, '\xfd60c459d03b66a8600f5c72ca868c83ad2708810fa3140b03abb35b3b91d931', 'withdrawn', 1, false, '2026-12-21', '{}', 'mm', NULL, 'optimal', NULL, 'auto', -200, 0, 200, 0, 0, 2, 0, 0, 200, 20, 10, 200, 20, NULL, NULL, -200, 0, -200, 1, 0.000879, 0.000497, 1, '0.1.0', '1.15.1', '2026-12-21 04:40:10.072171+00', '2026-12-21 04:40:10.075361+00', 'mm', 200, 20, NULL, NULL, NULL, NULL, NULL, NULL, true);
INSERT INTO deckle.revision OVERRIDING SYSTEM VALUE VALUES (8, '\x5f54227b74fbba7743c47cd286b4873f2e17331518d56facfc03e34cde4a0950', 'imported', 1, true, '2026-12-21', '{}', 'mm', NULL, 'optimal', NULL, 'auto', -200, 0, 200, 0, 0, 2, 0, 0, 200, 20, 10, 200, 20, NULL, NULL, -200, 0, -200, 1, 0.001106, 0.000393, 1, '0.1.0', '1.15.1', '2026-12-21 04:40:10.142991+00', '2026-12-21 04:40:10.148817+00', 'mm', 200, 20, NULL, NULL, NULL, NULL, NULL, NULL, false);
INSERT INTO deckle.revision OVERRIDING SYSTEM VALUE VALUES (9, '\xecd3fad7a4d35d7130c6748352d88f164f156375925f87464afe21b344af97dd', 'shift', 1, true, '2026-06-02', '{}', 'mm', NULL, 'optimal', 'Changed by the planner.', 'auto', -10001, 0, 10000, 1, 0, 5, 1, 2, 10000, 2197, 21.97, 10000, 2197, NULL, NULL, -10001, 0, NULL, 107, 0.036484, 0.000000, 1, '0.1.0', NULL, '2026-12-21 04:40:10.38129+00', '2026-12-21 04:40:10.381162+00', 'mm', 10000, 2197, NULL, NULL, NULL, NULL, NULL, NULL, false);
INSERT INTO deckle.revision OVERRIDING SYSTEM VALUE VALUES (10, '\x1fb9f4097256db2d7b1e13aff79cee44339891a31c556b9cf6093885773b3618', 'edited', 1, true, '2026-12-21', '{}', 'mm', NULL, 'feasible', 'Changed by the planner.', 'auto', -6000, 0, 6000, 0, 0, 3, 0, 0, 6000, 600, 10, 6000, 600, NULL, NULL, -4000, 0.3333333333333333, NULL, 1, 0.013431, 0.000000, 1, '0.1.0', NULL, '2026-12-21 04:40:10.452937+00', '2026-12-21 04:40:10.452809+00', 'mm', 6000, 600, NULL, NULL, NULL, NULL, NULL, NULL, false);
INSERT INTO deckle.revision_alternative VALUES (6, 1, 0, 5, -500, 5);
INSERT INTO deckle.revision_document VALUES (1, '\x7b226964223a22737465656c222c22756e6974223a226d6d222c2263757272656e6379223a22455552222c2264617465223a22323032362d30362d3031222c226c6162656c73223a7b226772616465223a2244433031222c22746869636b6e657373223a22312e30227d2c2273746f636b223a5b7b226964223a22482d3230343137222c227769647468223a313235302c22656467655f7472696d223a352c226d61785f75736564223a313234302c226d61785f706965636573223a382c22617661696c61626c65223a312c227765696768745f6b67223a31313834302c22636f73745f7065725f6b67223a302e37317d2c7b226964223a22482d3230343138222c227769647468223a313235302c22656467655f7472696d223a352c226d61785f75736564223a313234302c226d61785f706965636573223a382c22617661696c61626c65223a312c227765696768745f6b67223a31323236302c22636f73745f7065725f6b67223a302e37317d2c7b226964223a22482d3230353333222c227769647468223a313235302c22656467655f7472696d223a352c226d61785f75736564223a313234302c226d61785f706965636573223a382c22617661696c61626c65223a312c227765696768745f6b67223a383135302c22636f73745f7065725f6b67223a302e37337d2c7b226964223a22482d3230363032222c227769647468223a313530302c22656467655f7472696d223a352c226d61785f75736564223a313439302c226d61785f706965636573223a382c22617661696c61626c65223a312c227765696768745f6b67223a31343432302c22636f73745f7065725f6b67223a302e37327d2c7b226964223a22482d3230363535222c227769647468223a313030302c22656467655f7472696d223a352c226d61785f75736564223a3939302c226d61785f706965636573223a382c22617661696c61626c65223a312c227765696768745f6b67223a363933302c22636f73745f7065725f6b67223a302e36397d5d2c226f7264657273223a5b7b226964223a2237313031222c227769647468223a3431302c226d696e223a31313030302c226d6178223a31323430302c227072696365223a302e39322c22646973636f756e74223a302e31322c226d656173757265223a226b67222c22637573746f6d6572223a2250726573732073686f70227d2c7b226964223a2237313032222c227769647468223a3230372c226d696e223a31313530302c226d6178223a31333030302c227072696365223a302e39342c22646973636f756e74223a302e31322c226d656173757265223a226b67222c22637573746f6d6572223a2254756265206d696c6c227d2c7b226964223a2237313033222c227769647468223a3239382c226d696e223a383030302c226d6178223a393030302c227072696365223a302e39332c22646973636f756e74223a302e31322c226d656173757265223a226b67222c22637573746f6d6572223a225368656c76696e6720776f726b73227d2c7b226964223a2237313034222c227769647468223a3138322c226d696e223a353030302c226d6178223a353830302c227072696365223a302e39362c22646973636f756e74223a302e31322c226d656173757265223a226b67222c22637573746f6d6572223a22526f6c6c20666f726d6572227d2c7b226964223a2237313035222c227769647468223a3538302c226d696e223a363030302c226d6178223a363630302c227072696365223a302e392c22646973636f756e74223a302e31322c226d656173757265223a226b67222c22637573746f6d6572223a224472756d20776f726b73222c2273686f727466616c6c5f636f7374223a302e30352c226c65617374223a353030307d5d2c226368616e67655f636f7374223a3138302c2274696d655f6c696d69745f7365636f6e6473223a332c226d6574686f64223a226175746f222c226d616e75616c223a7b227472696d5f70657263656e74223a342e327d7d', '{"id":"steel","unit":"mm","currency":"EUR","date":"2026-06-01","labels":{"grade":"DC01","thickness":"1.0"},"stock":[{"id":"H-20417","width":1250,"edge_trim":5,"max_used":1240,"max_pieces":8,"available":1,"weight_kg":11840,"cost_per_kg":0.71},{"id":"H-20418","width":1250,"edge_trim":5,"max_used":1240,"max_pieces":8,"available":1,"weight_kg":12260,"cost_per_kg":0.71},{"id":"H-20533","width":1250,"edge_trim":5,"max_used":1240,"max_pieces":8,"available":1,"weight_kg":8150,"cost_per_kg":0.73},{"id":"H-20602","width":1500,"edge_trim":5,"max_used":1490,"max_pieces":8,"available":1,"weight_kg":14420,"cost_per_kg":0.72},{"id":"H-20655","width":1000,"edge_trim":5,"max_used":990,"max_pieces":8,"available":1,"weight_kg":6930,"cost_per_kg":0.69}],"orders":[{"id":"7101","width":410,"min":11000,"max":12400,"price":0.92,"discount":0.12,"measure":"kg","customer":"Press shop"},{"id":"7102","width":207,"min":11500,"max":13000,"price":0.94,"discount":0.12,"measure":"kg","customer":"Tube mill"},{"id":"7103","width":298,"min":8000,"max":9000,"price":0.93,"discount":0.12,"measure":"kg","customer":"Shelving works"},{"id":"7104","width":182,"min":5000,"max":5800,"price":0.96,"discount":0.12,"measure":"kg","customer":"Roll former"},{"id":"7105","width":580,"min":6000,"max":6600,"price":0.9,"discount":0.12,"measure":"kg","customer":"Drum works","shortfall_cost":0.05,"least":5000}],"change_cost":180,"time_limit_seconds":3,"method":"auto","manual":{"trim_percent":4.2}}', '{"batch_id":"steel","method":"auto","status":"optimal","profit":8089.57599,"revenue":40920.24399,"stock_cost":32275.1,"changeover_cost":540,"disposal_cost":0,"shortfall_cost":15.568,"bound":8089.57599,"gap":0,"relaxed_profit":8699.874606,"nodes":4766,"seconds":1.348508161,"rolls":4,"changes":3,"trim":119,"trim_percent":2.2956332966629995,"trim_kg":1043.365,"knife_moves":7,"patterns":[{"stock":"H-20602","rolls":1,"pieces":[{"order":"7102","width":207,"count":2},{"order":"7104","width":182,"count":1},{"order":"7103","width":298,"count":3}],"trim":10,"knives":[5,212,419,601,899,1197,1495]},{"stock":"H-20655","rolls":1,"pieces":[{"order":"7102","width":207,"count":2},{"order":"7104","width":182,"count":3}],"trim":40,"knives":[5,212,419,601,783,965]},{"stock":"H-20418","rolls":1,"pieces":[{"order":"7102","width":207,"count":2},{"order":"7105","width":580,"count":1},{"order":"7102","width":207,"count":1}],"trim":49,"knives":[5,212,419,999,1206]},{"stock":"H-20417","rolls":1,"pieces":[{"order":"7101","width":410,"count":3}],"trim":20,"knives":[5,415,825,1235]}],"production":[{"order":"7101","quantity":3,"surplus":650,"amount":11650.56,"shortfall":0},{"order":"7102","quantity":7,"surplus":1439,"amount":12939.708,"shortfall":0},{"order":"7103","quantity":3,"surplus":594,"amount":8594.319,"shortfall":0},{"order":"7104","quantity":4,"surplus":533,"amount":5533.406,"shortfall":0},{"order":"7105","quantity":1,"surplus":0,"amount":5688.64,"shortfall":311.36}]}');
INSERT INTO deckle.revision_document VALUES (2, '\x7b226964223a2274776f2d736c697474657273222c22756e6974223a226d6d222c2263757272656e6379223a22455552222c2273746f636b223a5b7b226964223a2277696465222c227769647468223a323435302c22656467655f7472696d223a31302c226d61785f75736564223a323433302c22636f7374223a313437307d2c7b226964223a226e6172726f77222c227769647468223a313635302c22656467655f7472696d223a31302c226d61785f75736564223a313633302c22636f7374223a3939307d5d2c226f7264657273223a5b7b226964223a2262616773222c227769647468223a3831302c226d696e223a31322c226d6178223a31332c227072696365223a3634302c22646973636f756e74223a3137302c22647565223a22323032362d30362d30315431303a30303a30302b30323a3030227d2c7b226964223a2277726170222c227769647468223a313138302c226d696e223a362c226d6178223a372c227072696365223a3932302c22646973636f756e74223a3234302c22647565223a22323032362d30362d30315431343a30303a30302b30323a3030227d2c7b226964223a226c696473222c227769647468223a3632302c226d696e223a31322c226d6178223a31342c227072696365223a3530302c22646973636f756e74223a3134302c22647565223a22323032362d30362d30315431343a30303a30302b30323a3030227d2c7b226964223a226c6162656c73222c227769647468223a3333302c226d696e223a31302c226d6178223a31322c227072696365223a3239302c22646973636f756e74223a3130302c22647565223a22323032362d30362d30315430393a33303a30302b30323a3030227d2c7b226964223a2274617065222c227769647468223a3139302c226d696e223a31322c226d6178223a31362c227072696365223a3138302c22646973636f756e74223a37302c226d616368696e6573223a5b22736f757468225d7d5d2c226d616368696e6573223a5b7b226964223a226e6f727468222c22726f6c6c5f636f7374223a32302c226d61785f726f6c6c73223a392c226d61785f706965636573223a352c226368616e67655f636f7374223a39302c2263757272656e745f73657474696e67223a5b3831302c3831302c3831305d7d2c7b226964223a22736f757468222c2273746f636b223a5b226e6172726f77225d2c22726f6c6c5f636f7374223a33352c226d61785f706965636573223a382c226368616e67655f636f7374223a34302c227363686564756c65223a7b227374617274223a22323032362d30362d30315430373a30303a30302b30323a3030222c226d696e757465735f7065725f726f6c6c223a33302c226d696e757465735f7065725f6368616e6765223a31307d7d5d2c2274696d655f6c696d69745f7365636f6e6473223a332c226d6574686f64223a226175746f222c227363686564756c65223a7b227374617274223a22323032362d30362d30315430363a30303a30302b30323a3030222c226d696e757465735f7065725f726f6c6c223a34302c226d696e757465735f7065725f6368616e6765223a32307d7d', '{"id":"two-slitters","unit":"mm","currency":"EUR","stock":[{"id":"wide","width":2450,"edge_trim":10,"max_used":2430,"cost":1470},{"id":"narrow","width":1650,"edge_trim":10,"max_used":1630,"cost":990}],"orders":[{"id":"bags","width":810,"min":12,"max":13,"price":640,"discount":170,"due":"2026-06-01T10:00:00+02:00"},{"id":"wrap","width":1180,"min":6,"max":7,"price":920,"discount":240,"due":"2026-06-01T14:00:00+02:00"},{"id":"lids","width":620,"min":12,"max":14,"price":500,"discount":140,"due":"2026-06-01T14:00:00+02:00"},{"id":"labels","width":330,"min":10,"max":12,"price":290,"discount":100,"due":"2026-06-01T09:30:00+02:00"},{"id":"tape","width":190,"min":12,"max":16,"price":180,"discount":70,"machines":["south"]}],"machines":[{"id":"north","roll_cost":20,"max_rolls":9,"max_pieces":5,"change_cost":90,"current_setting":[810,810,810]},{"id":"south","stock":["narrow"],"roll_cost":35,"max_pieces":8,"change_cost":40,"schedule":{"start":"2026-06-01T07:00:00+02:00","minutes_per_roll":30,"minutes_per_change":10}}],"time_limit_seconds":3,"method":"auto","schedule":{"start":"2026-06-01T06:00:00+02:00","minutes_per_roll":40,"minutes_per_change":20}}', '{"batch_id":"two-slitters","method":"auto","status":"optimal","profit":5555,"revenue":24260,"stock_cost":18180,"changeover_cost":170,"disposal_cost":0,"machine_cost":355,"bound":5555,"gap":0,"relaxed_profit":5648.333333,"nodes":250,"seconds":0.036837841,"rolls":14,"changes":3,"trim":480,"trim_percent":1.5841584158415842,"knife_moves":7,"patterns":[{"stock":"wide","rolls":4,"pieces":[{"order":"bags","width":810,"count":3}],"trim":20,"knives":[10,820,1630,2440],"machine":"north"},{"stock":"wide","rolls":5,"pieces":[{"order":"wrap","width":1180,"count":1},{"order":"lids","width":620,"count":2}],"trim":30,"knives":[10,1190,1810,2430],"machine":"north"},{"stock":"narrow","rolls":2,"pieces":[{"order":"labels","width":330,"count":1},{"order":"tape","width":190,"count":5},{"order":"labels","width":330,"count":1}],"trim":40,"knives":[10,340,530,720,910,1100,1290,1620],"machine":"south"},{"stock":"narrow","rolls":2,"pieces":[{"order":"labels","width":330,"count":1},{"order":"lids","width":620,"count":1},{"order":"labels","width":330,"count":2}],"trim":40,"knives":[10,340,960,1290,1620],"machine":"south"},{"stock":"narrow","rolls":1,"pieces":[{"order":"wrap","width":1180,"count":1},{"order":"tape","width":190,"count":2}],"trim":90,"knives":[10,1190,1380,1570],"machine":"south"}],"production":[{"order":"bags","quantity":12,"surplus":0,"finish":"2026-06-01T08:40:00+02:00","late_minutes":0},{"order":"wrap","quantity":6,"surplus":0,"finish":"2026-06-01T12:20:00+02:00","late_minutes":0},{"order":"lids","quantity":12,"surplus":0,"finish":"2026-06-01T12:20:00+02:00","late_minutes":0},{"order":"labels","quantity":10,"surplus":0,"finish":"2026-06-01T09:10:00+02:00","late_minutes":0},{"order":"tape","quantity":12,"surplus":0,"finish":"2026-06-01T09:50:00+02:00","late_minutes":0}]}');
INSERT INTO deckle.revision_document VALUES (3, '\x7b226964223a226d6f6e646179222c22756e6974223a226d6d222c2263757272656e6379223a22455552222c2273746f636b223a5b7b226964223a22666f696c222c227769647468223a313630302c22656467655f7472696d223a352c226d61785f75736564223a313539302c226c656e6774685f6d223a363030302c227765696768745f6b67223a313034302c22636f73745f7065725f6b67223a332e317d5d2c226f7264657273223a5b7b226964223a226c696473222c227769647468223a3336352c226d696e223a33303030302c226d6178223a33303030302c227072696365223a302e31362c226d656173757265223a226d227d2c7b226964223a227472617973222c227769647468223a3631302c226d696e223a392c226d6178223a392c227072696365223a3534302c226c656e6774685f6d223a313935307d2c7b226964223a22626c697374657273222c227769647468223a3234352c226d696e223a31323030302c226d6178223a31323030302c227072696365223a302e31322c226d656173757265223a226d227d5d2c226368616e67655f636f7374223a38302c2272656d6e616e74223a7b226d696e5f7769647468223a3330302c22776f727468223a302e377d2c2274696d655f6c696d69745f7365636f6e6473223a332c226d6574686f64223a226175746f227d', '{"id":"monday","unit":"mm","currency":"EUR","stock":[{"id":"foil","width":1600,"edge_trim":5,"max_used":1590,"length_m":6000,"weight_kg":1040,"cost_per_kg":3.1}],"orders":[{"id":"lids","width":365,"min":30000,"max":30000,"price":0.16,"measure":"m"},{"id":"trays","width":610,"min":9,"max":9,"price":540,"length_m":1950},{"id":"blisters","width":245,"min":12000,"max":12000,"price":0.12,"measure":"m"}],"change_cost":80,"remnant":{"min_width":300,"worth":0.7},"time_limit_seconds":3,"method":"auto"}', '{"batch_id":"monday","method":"auto","status":"optimal","profit":2215.4575,"revenue":11100,"stock_cost":9672,"changeover_cost":80,"disposal_cost":0,"remnant_value":867.4575,"bound":2215.4575,"gap":0,"relaxed_profit":2587,"nodes":257,"seconds":0.007455486,"rolls":3,"changes":1,"trim":40,"trim_percent":1.7864583333333333,"trim_kg":55.738,"knife_moves":1,"patterns":[{"stock":"foil","rolls":2,"pieces":[{"order":"lids","width":365,"count":1},{"order":"trays","width":610,"count":1},{"order":"lids","width":365,"count":1},{"order":"blisters","width":245,"count":1}],"trim":15,"knives":[5,370,980,1345,1590],"length_m":6000},{"stock":"foil","rolls":1,"pieces":[{"order":"lids","width":365,"count":1},{"order":"trays","width":610,"count":1}],"trim":10,"knives":[5,370,980,1595],"remnant":615,"length_m":6000}],"production":[{"order":"lids","quantity":5,"surplus":0,"amount":30000,"shortfall":0},{"order":"trays","quantity":9,"surplus":0,"amount":9,"shortfall":0},{"order":"blisters","quantity":2,"surplus":0,"amount":12000,"shortfall":0}]}');
INSERT INTO deckle.revision_document VALUES (4, '\x7b226964223a22616761696e73742d612d6d616e75616c2d706c616e222c22756e6974223a22696e222c2263757272656e6379223a22555344222c2273746f636b223a5b7b226964223a22313030222c227769647468223a3130302c226d61785f75736564223a3130302c226d61785f706965636573223a362c22636f7374223a3430307d5d2c226f7264657273223a5b7b226964223a2241222c227769647468223a34352c226d696e223a382c226d6178223a382c227072696365223a3234307d2c7b226964223a2242222c227769647468223a33362e32352c226d696e223a382c226d6178223a382c227072696365223a3139357d2c7b226964223a2243222c227769647468223a33312c226d696e223a362c226d6178223a362c227072696365223a3137307d2c7b226964223a2244222c227769647468223a31372e3337352c226d696e223a31302c226d6178223a31302c227072696365223a39387d5d2c226368616e67655f636f7374223a32352c2274696d655f6c696d69745f7365636f6e6473223a332c226d6574686f64223a226175746f222c226d616e75616c223a7b227061747465726e73223a5b7b2273746f636b223a22313030222c22726f6c6c73223a342c22706965636573223a5b7b226f72646572223a2241222c227769647468223a34352c22636f756e74223a327d5d2c227472696d223a307d2c7b2273746f636b223a22313030222c22726f6c6c73223a342c22706965636573223a5b7b226f72646572223a2242222c227769647468223a33362e32352c22636f756e74223a327d2c7b226f72646572223a2244222c227769647468223a31372e3337352c22636f756e74223a317d5d2c227472696d223a307d2c7b2273746f636b223a22313030222c22726f6c6c73223a332c22706965636573223a5b7b226f72646572223a2243222c227769647468223a33312c22636f756e74223a327d2c7b226f72646572223a2244222c227769647468223a31372e3337352c22636f756e74223a327d5d2c227472696d223a307d5d7d7d', '{"id":"against-a-manual-plan","unit":"in","currency":"USD","stock":[{"id":"100","width":100,"max_used":100,"max_pieces":6,"cost":400}],"orders":[{"id":"A","width":45,"min":8,"max":8,"price":240},{"id":"B","width":36.25,"min":8,"max":8,"price":195},{"id":"C","width":31,"min":6,"max":6,"price":170},{"id":"D","width":17.375,"min":10,"max":10,"price":98}],"change_cost":25,"time_limit_seconds":3,"method":"auto","manual":{"patterns":[{"stock":"100","rolls":4,"pieces":[{"order":"A","width":45,"count":2}],"trim":0},{"stock":"100","rolls":4,"pieces":[{"order":"B","width":36.25,"count":2},{"order":"D","width":17.375,"count":1}],"trim":0},{"stock":"100","rolls":3,"pieces":[{"order":"C","width":31,"count":2},{"order":"D","width":17.375,"count":2}],"trim":0}]}}', '{"batch_id":"against-a-manual-plan","method":"auto","status":"optimal","profit":1030,"revenue":5480,"stock_cost":4400,"changeover_cost":50,"disposal_cost":0,"bound":1030,"gap":0,"relaxed_profit":1325.833333,"nodes":160,"seconds":0.006191281,"rolls":11,"changes":2,"trim":90.25,"trim_percent":8.204545454545455,"knife_moves":4,"patterns":[{"stock":"100","rolls":3,"pieces":[{"order":"D","width":17.375,"count":1},{"order":"C","width":31,"count":2},{"order":"D","width":17.375,"count":1}],"trim":3.25,"knives":[17.375,48.375,79.375,96.75]},{"stock":"100","rolls":4,"pieces":[{"order":"D","width":17.375,"count":1},{"order":"B","width":36.25,"count":2}],"trim":10.125,"knives":[17.375,53.625,89.875]},{"stock":"100","rolls":4,"pieces":[{"order":"A","width":45,"count":2}],"trim":10,"knives":[45,90]}],"production":[{"order":"A","quantity":8,"surplus":0},{"order":"B","quantity":8,"surplus":0},{"order":"C","quantity":6,"surplus":0},{"order":"D","quantity":10,"surplus":0}]}');
INSERT INTO deckle.revision_document VALUES (10, '\x7b226964223a22656469746564222c22756e6974223a226d6d222c2264617465223a22323032362d31322d3231222c2273746f636b223a5b7b226964223a2232303030222c227769647468223a323030302c226d61785f75736564223a323030302c22636f7374223a323030307d5d2c226f7264657273223a5b7b226964223a2241222c227769647468223a3930302c226d696e223a342c226d6178223a387d5d2c22616c7465726e617469766573223a342c2274696d655f6c696d69745f7365636f6e6473223a33302c226d6574686f64223a226175746f227d', '{"id":"edited","unit":"mm","date":"2026-12-21","stock":[{"id":"2000","width":2000,"max_used":2000,"cost":2000}],"orders":[{"id":"A","width":900,"min":4,"max":8}],"alternatives":4,"time_limit_seconds":30,"method":"auto"}', '{"batch_id":"edited","method":"auto","status":"feasible","reason":"Changed by the planner.","profit":-6000,"revenue":0,"stock_cost":6000,"changeover_cost":0,"disposal_cost":0,"bound":-4000,"gap":0.3333333333333333,"relaxed_profit":null,"nodes":1,"seconds":0.013431148,"rolls":3,"changes":0,"trim":600,"trim_percent":10,"knife_moves":0,"patterns":[{"stock":"2000","rolls":3,"pieces":[{"order":"A","width":900,"count":2}],"trim":200,"knives":[900,1800]}],"production":[{"order":"A","quantity":6,"surplus":2}]}');
INSERT INTO deckle.revision_document VALUES (5, '\x7b226964223a226b726166742d6d6f6e646179222c22756e6974223a226d6d222c2264617465223a22323032362d30362d3031222c2273746f636b223a5b7b226964223a226a756d626f222c227769647468223a343230302c22656467655f7472696d223a32302c226d61785f75736564223a343136302c226d61785f706965636573223a362c22636f7374223a343230307d5d2c226f7264657273223a5b7b226964223a22626f786573222c227769647468223a313435302c226d696e223a31322c226d6178223a31332c22647565223a22323032362d30362d30315431343a30303a30302b30323a3030227d2c7b226964223a227361636b73222c227769647468223a313234302c226d696e223a392c226d6178223a31302c22647565223a22323032362d30362d30315430393a30303a30302b30323a3030227d2c7b226964223a227475626573222c227769647468223a3930302c226d696e223a31302c226d6178223a31312c22647565223a22323032362d30362d30315430383a30303a30302b30323a3030227d2c7b226964223a22736865657473222c227769647468223a3738302c226d696e223a382c226d6178223a397d5d2c226368616e67655f636f7374223a3330302c2274696d655f6c696d69745f7365636f6e6473223a332c226d6574686f64223a226175746f222c22776562223a7b226c656e6774685f6d223a363030302c226772616d6d6167655f67736d223a3132307d2c227363686564756c65223a7b227374617274223a22323032362d30362d30315430363a30303a30302b30323a3030222c226d696e757465735f7065725f726f6c6c223a32352c226d696e757465735f7065725f6368616e6765223a31307d7d', '{"id":"kraft-monday","unit":"mm","date":"2026-06-01","stock":[{"id":"jumbo","width":4200,"edge_trim":20,"max_used":4160,"max_pieces":6,"cost":4200}],"orders":[{"id":"boxes","width":1450,"min":12,"max":13,"due":"2026-06-01T14:00:00+02:00"},{"id":"sacks","width":1240,"min":9,"max":10,"due":"2026-06-01T09:00:00+02:00"},{"id":"tubes","width":900,"min":10,"max":11,"due":"2026-06-01T08:00:00+02:00"},{"id":"sheets","width":780,"min":8,"max":9}],"change_cost":300,"time_limit_seconds":3,"method":"auto","web":{"length_m":6000,"grammage_gsm":120},"schedule":{"start":"2026-06-01T06:00:00+02:00","minutes_per_roll":25,"minutes_per_change":10}}', '{"batch_id":"kraft-monday","method":"auto","status":"optimal","profit":-46800,"revenue":0,"stock_cost":46200,"changeover_cost":600,"disposal_cost":0,"bound":-46800,"gap":0,"relaxed_profit":-44800.810811,"nodes":186,"seconds":0.081003344,"rolls":11,"changes":2,"trim":1500,"trim_percent":3.2467532467532467,"knife_moves":7,"patterns":[{"stock":"jumbo","rolls":3,"pieces":[{"order":"tubes","width":900,"count":1},{"order":"sacks","width":1240,"count":1},{"order":"tubes","width":900,"count":2}],"trim":260,"knives":[20,920,2160,3060,3960]},{"stock":"jumbo","rolls":2,"pieces":[{"order":"tubes","width":900,"count":1},{"order":"sheets","width":780,"count":4}],"trim":180,"knives":[20,920,1700,2480,3260,4040]},{"stock":"jumbo","rolls":6,"pieces":[{"order":"boxes","width":1450,"count":2},{"order":"sacks","width":1240,"count":1}],"trim":60,"knives":[20,1470,2920,4160]}],"production":[{"order":"boxes","quantity":12,"surplus":0,"finish":"2026-06-01T10:55:00+02:00","late_minutes":0},{"order":"sacks","quantity":9,"surplus":0,"finish":"2026-06-01T10:55:00+02:00","late_minutes":115},{"order":"tubes","quantity":11,"surplus":1,"finish":"2026-06-01T07:50:00+02:00","late_minutes":0},{"order":"sheets","quantity":8,"surplus":0,"finish":"2026-06-01T08:15:00+02:00","late_minutes":0}]}');
INSERT INTO deckle.revision_document VALUES (6, '\x7b226964223a224dc3bc6c6c6572222c22756e6974223a226d6d222c2264617465223a22323032362d30362d3031222c226c6162656c73223a7b226d696c6c223a224dc3bc6c6c65722773227d2c2273746f636b223a5b7b226964223a2231222c227769647468223a3130302c226d61785f75736564223a3130302c22636f7374223a3130307d5d2c226f7264657273223a5b7b226964223a2231222c227769647468223a35302c226d696e223a322c226d6178223a397d2c7b226964223a2232222c227769647468223a32352c226d696e223a342c226d6178223a397d2c7b226964223a2233222c227769647468223a32302c226d696e223a352c226d6178223a397d5d2c22616c7465726e617469766573223a322c226d6574686f64223a226175746f227d', '{"id":"Müller","unit":"mm","date":"2026-06-01","labels":{"mill":"Müller''s"},"stock":[{"id":"1","width":100,"max_used":100,"cost":100}],"orders":[{"id":"1","width":50,"min":2,"max":9},{"id":"2","width":25,"min":4,"max":9},{"id":"3","width":20,"min":5,"max":9}],"alternatives":2,"method":"auto"}', '{"batch_id":"Müller","method":"auto","status":"optimal","profit":-300,"revenue":0,"stock_cost":300,"changeover_cost":0,"disposal_cost":0,"bound":-300,"gap":0,"relaxed_profit":-300,"nodes":92,"seconds":0.066821699,"rolls":3,"changes":1,"trim":0,"trim_percent":0,"knife_moves":2,"patterns":[{"stock":"1","rolls":1,"pieces":[{"order":"3","width":20,"count":5}],"trim":0,"knives":[20,40,60,80,100]},{"stock":"1","rolls":2,"pieces":[{"order":"1","width":50,"count":1},{"order":"2","width":25,"count":2}],"trim":0,"knives":[50,75,100]}],"production":[{"order":"1","quantity":2,"surplus":0},{"order":"2","quantity":4,"surplus":0},{"order":"3","quantity":5,"surplus":0}],"alternatives":[{"batch_id":"Müller","method":"auto","status":"feasible","profit":-500,"revenue":0,"stock_cost":500,"changeover_cost":0,"disposal_cost":0,"bound":-300,"gap":0.4,"relaxed_profit":null,"nodes":0,"seconds":0,"rolls":5,"changes":0,"trim":25,"trim_percent":5,"knife_moves":0,"patterns":[{"stock":"1","rolls":5,"pieces":[{"order":"1","width":50,"count":1},{"order":"2","width":25,"count":1},{"order":"3","width":20,"count":1}],"trim":5,"knives":[50,75,95]}],"production":[{"order":"1","quantity":5,"surplus":3},{"order":"2","quantity":5,"surplus":1},{"order":"3","quantity":5,"surplus":0}]}]}');
INSERT INTO deckle.revision_document VALUES (7, '\x7b226964223a2277697468647261776e222c22756e6974223a226d6d222c2273746f636b223a5b7b226964223a2231222c227769647468223a3130302c226d61785f75736564223a3130302c22636f7374223a3130307d5d2c226f7264657273223a5b7b226964223a2231222c227769647468223a34352c226d696e223a342c226d6178223a347d5d2c226d6574686f64223a226175746f227d', '{"id":"withdrawn","unit":"mm","stock":[{"id":"1","width":100,"max_used":100,"cost":100}],"orders":[{"id":"1","width":45,"min":4,"max":4}],"method":"auto"}', '{"batch_id":"withdrawn","method":"auto","status":"optimal","profit":-200,"revenue":0,"stock_cost":200,"changeover_cost":0,"disposal_cost":0,"bound":-200,"gap":0,"relaxed_profit":-200,"nodes":1,"seconds":0.000879189,"rolls":2,"changes":0,"trim":20,"trim_percent":10,"knife_moves":0,"patterns":[{"stock":"1","rolls":2,"pieces":[{"order":"1","width":45,"count":2}],"trim":10,"knives":[45,90]}],"production":[{"order":"1","quantity":4,"surplus":0}]}');
INSERT INTO deckle.revision_document VALUES (8, '\x7b226964223a22696d706f72746564222c22756e6974223a226d6d222c2273746f636b223a5b7b226964223a2231222c227769647468223a3130302c226d61785f75736564223a3130302c22636f7374223a3130307d5d2c226f7264657273223a5b7b226964223a2231222c227769647468223a34352c226d696e223a342c226d6178223a347d5d2c226d6574686f64223a226175746f227d', '{"id":"imported","unit":"mm","stock":[{"id":"1","width":100,"max_used":100,"cost":100}],"orders":[{"id":"1","width":45,"min":4,"max":4}],"method":"auto"}', '{"batch_id":"imported","method":"auto","status":"optimal","profit":-200,"revenue":0,"stock_cost":200,"changeover_cost":0,"disposal_cost":0,"bound":-200,"gap":0,"relaxed_profit":-200,"nodes":1,"seconds":0.0011059,"rolls":2,"changes":0,"trim":20,"trim_percent":10,"knife_moves":0,"patterns":[{"stock":"1","rolls":2,"pieces":[{"order":"1","width":45,"count":2}],"trim":10,"knives":[45,90]}],"production":[{"order":"1","quantity":4,"surplus":0}]}');
INSERT INTO deckle.revision_document VALUES (9, '\x7b226964223a227368696674222c22756e6974223a226d6d222c2264617465223a22323032362d30362d3032222c2273746f636b223a5b7b226964223a2232303030222c227769647468223a323030302c22656467655f7472696d223a352c226d61785f75736564223a313939302c226d61785f706965636573223a352c22636f7374223a323030307d5d2c226f7264657273223a5b7b226964223a2241222c227769647468223a3930302e352c226d696e223a362c226d6178223a397d2c7b226964223a2242222c227769647468223a3630302c226d696e223a342c226d6178223a387d5d2c226368616e67655f636f7374223a312c226d696e5f706965636573223a322c2263757272656e745f73657474696e67223a5b3630302c3630305d2c226c6f636b6564223a5b7b2273746f636b223a2232303030222c22726f6c6c73223a312c22706965636573223a5b7b226f72646572223a2242222c227769647468223a3630302c22636f756e74223a327d5d2c227472696d223a302c226c6f636b6564223a747275657d5d2c22616c7465726e617469766573223a342c2274696d655f6c696d69745f7365636f6e6473223a352c226d6574686f64223a226175746f227d', '{"id":"shift","unit":"mm","date":"2026-06-02","stock":[{"id":"2000","width":2000,"edge_trim":5,"max_used":1990,"max_pieces":5,"cost":2000}],"orders":[{"id":"A","width":900.5,"min":6,"max":9},{"id":"B","width":600,"min":4,"max":8}],"change_cost":1,"min_pieces":2,"current_setting":[600,600],"locked":[{"stock":"2000","rolls":1,"pieces":[{"order":"B","width":600,"count":2}],"trim":0}],"alternatives":4,"time_limit_seconds":5,"method":"auto"}', '{"batch_id":"shift","method":"auto","status":"optimal","reason":"Changed by the planner.","profit":-10001,"revenue":0,"stock_cost":10000,"changeover_cost":1,"disposal_cost":0,"bound":-10001,"gap":0,"relaxed_profit":null,"nodes":107,"seconds":0.036483616,"rolls":5,"changes":1,"trim":2197,"trim_percent":21.97,"knife_moves":2,"patterns":[{"stock":"2000","rolls":1,"pieces":[{"order":"B","width":600,"count":2}],"trim":800,"knives":[5,605,1205],"locked":true},{"stock":"2000","rolls":1,"pieces":[{"order":"B","width":600,"count":2}],"trim":800,"knives":[5,605,1205]},{"stock":"2000","rolls":3,"pieces":[{"order":"A","width":900.5,"count":2}],"trim":199,"knives":[5,905.5,1806]}],"production":[{"order":"A","quantity":6,"surplus":0},{"order":"B","quantity":4,"surplus":0}]}');
INSERT INTO deckle.revision_manual VALUES (1, 'batch', 4.2, NULL, NULL, NULL, NULL, NULL);
INSERT INTO deckle.revision_manual VALUES (4, 'batch', 8.204545454545455, 11, 2, 1030, NULL, NULL);
INSERT INTO deckle.revision_manual VALUES (8, 'import', 55, 4, 0, -400, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (1, 1, '7101', 410, 11000, 12400, 0.92, 0.12, NULL, NULL, 3, 650, NULL, NULL, 'kg', 'Press shop', NULL, NULL, 11000, NULL, 11650.56, 11650.56);
INSERT INTO deckle.revision_order VALUES (1, 2, '7102', 207, 11500, 13000, 0.94, 0.12, NULL, NULL, 7, 1439, NULL, NULL, 'kg', 'Tube mill', NULL, NULL, 11500, NULL, 12939.708, 12939.708);
INSERT INTO deckle.revision_order VALUES (1, 3, '7103', 298, 8000, 9000, 0.93, 0.12, NULL, NULL, 3, 594, NULL, NULL, 'kg', 'Shelving works', NULL, NULL, 8000, NULL, 8594.319, 8594.319);
INSERT INTO deckle.revision_order VALUES (1, 4, '7104', 182, 5000, 5800, 0.96, 0.12, NULL, NULL, 4, 533, NULL, NULL, 'kg', 'Roll former', NULL, NULL, 5000, NULL, 5533.406, 5533.406);
INSERT INTO deckle.revision_order VALUES (1, 5, '7105', 580, 6000, 6600, 0.9, 0.12, NULL, NULL, 1, 0, NULL, NULL, 'kg', 'Drum works', NULL, NULL, 5000, 0.05, 5688.64, 5688.64);
INSERT INTO deckle.revision_order VALUES (2, 1, 'bags', 810, 12, 13, 640, 170, NULL, '2026-06-01 08:00:00+00', 12, 0, '2026-06-01 06:40:00+00', 0, NULL, NULL, NULL, NULL, 12, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (2, 2, 'wrap', 1180, 6, 7, 920, 240, NULL, '2026-06-01 12:00:00+00', 6, 0, '2026-06-01 10:20:00+00', 0, NULL, NULL, NULL, NULL, 6, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (2, 3, 'lids', 620, 12, 14, 500, 140, NULL, '2026-06-01 12:00:00+00', 12, 0, '2026-06-01 10:20:00+00', 0, NULL, NULL, NULL, NULL, 12, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (2, 4, 'labels', 330, 10, 12, 290, 100, NULL, '2026-06-01 07:30:00+00', 10, 0, '2026-06-01 07:10:00+00', 0, NULL, NULL, NULL, NULL, 10, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (2, 5, 'tape', 190, 12, 16, 180, 70, NULL, NULL, 12, 0, '2026-06-01 07:50:00+00', 0, NULL, NULL, NULL, NULL, 12, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (3, 1, 'lids', 365, 30000, 30000, 0.16, 0, NULL, NULL, 5, 0, NULL, NULL, 'm', NULL, NULL, NULL, 30000, NULL, 30000, 1186.25);
INSERT INTO deckle.revision_order VALUES (3, 2, 'trays', 610, 9, 9, 540, 0, NULL, NULL, 9, 0, NULL, NULL, NULL, NULL, NULL, 1950, 9, NULL, 9, 1159.761);
INSERT INTO deckle.revision_order VALUES (3, 3, 'blisters', 245, 12000, 12000, 0.12, 0, NULL, NULL, 2, 0, NULL, NULL, 'm', NULL, NULL, NULL, 12000, NULL, 12000, 318.5);
INSERT INTO deckle.revision_order VALUES (4, 1, 'A', 45, 8, 8, 240, 0, NULL, NULL, 8, 0, NULL, NULL, NULL, NULL, NULL, NULL, 8, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (4, 2, 'B', 36.25, 8, 8, 195, 0, NULL, NULL, 8, 0, NULL, NULL, NULL, NULL, NULL, NULL, 8, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (4, 3, 'C', 31, 6, 6, 170, 0, NULL, NULL, 6, 0, NULL, NULL, NULL, NULL, NULL, NULL, 6, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (4, 4, 'D', 17.375, 10, 10, 98, 0, NULL, NULL, 10, 0, NULL, NULL, NULL, NULL, NULL, NULL, 10, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (5, 1, 'boxes', 1450, 12, 13, 0, 0, 1044, '2026-06-01 12:00:00+00', 12, 0, '2026-06-01 08:55:00+00', 0, NULL, NULL, NULL, NULL, 12, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (5, 2, 'sacks', 1240, 9, 10, 0, 0, 892.8, '2026-06-01 07:00:00+00', 9, 0, '2026-06-01 08:55:00+00', 115, NULL, NULL, NULL, NULL, 9, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (5, 3, 'tubes', 900, 10, 11, 0, 0, 648, '2026-06-01 06:00:00+00', 11, 1, '2026-06-01 05:50:00+00', 0, NULL, NULL, NULL, NULL, 10, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (5, 4, 'sheets', 780, 8, 9, 0, 0, 561.6, NULL, 8, 0, '2026-06-01 06:15:00+00', 0, NULL, NULL, NULL, NULL, 8, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (6, 1, '1', 50, 2, 9, 0, 0, NULL, NULL, 2, 0, NULL, NULL, NULL, NULL, NULL, NULL, 2, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (6, 2, '2', 25, 4, 9, 0, 0, NULL, NULL, 4, 0, NULL, NULL, NULL, NULL, NULL, NULL, 4, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (6, 3, '3', 20, 5, 9, 0, 0, NULL, NULL, 5, 0, NULL, NULL, NULL, NULL, NULL, NULL, 5, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (7, 1, '1', 45, 4, 4, 0, 0, NULL, NULL, 4, 0, NULL, NULL, NULL, NULL, NULL, NULL, 4, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (8, 1, '1', 45, 4, 4, 0, 0, NULL, NULL, 4, 0, NULL, NULL, NULL, NULL, NULL, NULL, 4, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (9, 1, 'A', 900.5, 6, 9, 0, 0, NULL, NULL, 6, 0, NULL, NULL, NULL, NULL, NULL, NULL, 6, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (9, 2, 'B', 600, 4, 8, 0, 0, NULL, NULL, 4, 0, NULL, NULL, NULL, NULL, NULL, NULL, 4, NULL, NULL, NULL);
INSERT INTO deckle.revision_order VALUES (10, 1, 'A', 900, 4, 8, 0, 0, NULL, NULL, 6, 2, NULL, NULL, NULL, NULL, NULL, NULL, 4, NULL, NULL, NULL);
INSERT INTO deckle.revision_pattern VALUES (1, 1, 'H-20602', 1500, 1, '{207,207,182,298,298,298}', '[{"count": 2, "order": "7102", "width": 207}, {"count": 1, "order": "7104", "width": 182}, {"count": 3, "order": "7103", "width": 298}]', '{5,212,419,601,899,1197,1495}', 10, NULL, NULL, NULL, NULL, 14420, 96.133333333, NULL, 14420, 96.133333333);
INSERT INTO deckle.revision_pattern VALUES (1, 2, 'H-20655', 1000, 1, '{207,207,182,182,182}', '[{"count": 2, "order": "7102", "width": 207}, {"count": 3, "order": "7104", "width": 182}]', '{5,212,419,601,783,965}', 40, NULL, NULL, NULL, NULL, 6930, 277.2, NULL, 6930, 277.2);
INSERT INTO deckle.revision_pattern VALUES (1, 3, 'H-20418', 1250, 1, '{207,207,580,207}', '[{"count": 2, "order": "7102", "width": 207}, {"count": 1, "order": "7105", "width": 580}, {"count": 1, "order": "7102", "width": 207}]', '{5,212,419,999,1206}', 49, NULL, NULL, NULL, NULL, 12260, 480.592, NULL, 12260, 480.592);
INSERT INTO deckle.revision_pattern VALUES (1, 4, 'H-20417', 1250, 1, '{410,410,410}', '[{"count": 3, "order": "7101", "width": 410}]', '{5,415,825,1235}', 20, NULL, NULL, NULL, NULL, 11840, 189.44, NULL, 11840, 189.44);
INSERT INTO deckle.revision_pattern VALUES (2, 1, 'wide', 2450, 4, '{810,810,810}', '[{"count": 3, "order": "bags", "width": 810}]', '{10,820,1630,2440}', 20, 'north', NULL, NULL, NULL, 9800, 80, NULL, NULL, NULL);
INSERT INTO deckle.revision_pattern VALUES (2, 2, 'wide', 2450, 5, '{1180,620,620}', '[{"count": 1, "order": "wrap", "width": 1180}, {"count": 2, "order": "lids", "width": 620}]', '{10,1190,1810,2430}', 30, 'north', NULL, NULL, NULL, 12250, 150, NULL, NULL, NULL);
INSERT INTO deckle.revision_pattern VALUES (2, 3, 'narrow', 1650, 2, '{330,190,190,190,190,190,330}', '[{"count": 1, "order": "labels", "width": 330}, {"count": 5, "order": "tape", "width": 190}, {"count": 1, "order": "labels", "width": 330}]', '{10,340,530,720,910,1100,1290,1620}', 40, 'south', NULL, NULL, NULL, 3300, 80, NULL, NULL, NULL);
INSERT INTO deckle.revision_pattern VALUES (2, 4, 'narrow', 1650, 2, '{330,620,330,330}', '[{"count": 1, "order": "labels", "width": 330}, {"count": 1, "order": "lids", "width": 620}, {"count": 2, "order": "labels", "width": 330}]', '{10,340,960,1290,1620}', 40, 'south', NULL, NULL, NULL, 3300, 80, NULL, NULL, NULL);
INSERT INTO deckle.revision_pattern VALUES (2, 5, 'narrow', 1650, 1, '{1180,190,190}', '[{"count": 1, "order": "wrap", "width": 1180}, {"count": 2, "order": "tape", "width": 190}]', '{10,1190,1380,1570}', 90, 'south', NULL, NULL, NULL, 1650, 90, NULL, NULL, NULL);
INSERT INTO deckle.revision_pattern VALUES (3, 1, 'foil', 1600, 2, '{365,610,365,245}', '[{"count": 1, "order": "lids", "width": 365}, {"count": 1, "order": "trays", "width": 610}, {"count": 1, "order": "lids", "width": 365}, {"count": 1, "order": "blisters", "width": 245}]', '{5,370,980,1345,1590}', 15, NULL, NULL, NULL, 6000, 2080, 39.325, NULL, 2080, 39.325);
INSERT INTO deckle.revision_pattern VALUES (3, 2, 'foil', 1600, 1, '{365,610}', '[{"count": 1, "order": "lids", "width": 365}, {"count": 1, "order": "trays", "width": 610}]', '{5,370,980,1595}', 10, NULL, NULL, 615, 6000, 1040, 16.4125, 399.75, 1040, 16.4125);
INSERT INTO deckle.revision_pattern VALUES (4, 1, '100', 100, 3, '{17.375,31,31,17.375}', '[{"count": 1, "order": "D", "width": 17.375}, {"count": 2, "order": "C", "width": 31}, {"count": 1, "order": "D", "width": 17.375}]', '{17.375,48.375,79.375,96.75}', 3.25, NULL, NULL, NULL, NULL, 7620, 247.65, NULL, NULL, NULL);
INSERT INTO deckle.revision_pattern VALUES (4, 2, '100', 100, 4, '{17.375,36.25,36.25}', '[{"count": 1, "order": "D", "width": 17.375}, {"count": 2, "order": "B", "width": 36.25}]', '{17.375,53.625,89.875}', 10.125, NULL, NULL, NULL, NULL, 10160, 1028.7, NULL, NULL, NULL);
INSERT INTO deckle.revision_pattern VALUES (4, 3, '100', 100, 4, '{45,45}', '[{"count": 2, "order": "A", "width": 45}]', '{45,90}', 10, NULL, NULL, NULL, NULL, 10160, 1016, NULL, NULL, NULL);
INSERT INTO deckle.revision_pattern VALUES (5, 1, 'jumbo', 4200, 3, '{900,1240,900,900}', '[{"count": 1, "order": "tubes", "width": 900}, {"count": 1, "order": "sacks", "width": 1240}, {"count": 2, "order": "tubes", "width": 900}]', '{20,920,2160,3060,3960}', 260, NULL, NULL, NULL, NULL, 12600, 780, NULL, 9072, 561.6);
INSERT INTO deckle.revision_pattern VALUES (5, 2, 'jumbo', 4200, 2, '{900,780,780,780,780}', '[{"count": 1, "order": "tubes", "width": 900}, {"count": 4, "order": "sheets", "width": 780}]', '{20,920,1700,2480,3260,4040}', 180, NULL, NULL, NULL, NULL, 8400, 360, NULL, 6048, 259.2);
INSERT INTO deckle.revision_pattern VALUES (5, 3, 'jumbo', 4200, 6, '{1450,1450,1240}', '[{"count": 2, "order": "boxes", "width": 1450}, {"count": 1, "order": "sacks", "width": 1240}]', '{20,1470,2920,4160}', 60, NULL, NULL, NULL, NULL, 25200, 360, NULL, 18144, 259.2);
INSERT INTO deckle.revision_pattern VALUES (6, 1, '1', 100, 1, '{20,20,20,20,20}', '[{"count": 5, "order": "3", "width": 20}]', '{20,40,60,80,100}', 0, NULL, NULL, NULL, NULL, 100, 0, NULL, NULL, NULL);
INSERT INTO deckle.revision_pattern VALUES (6, 2, '1', 100, 2, '{50,25,25}', '[{"count": 1, "order": "1", "width": 50}, {"count": 2, "order": "2", "width": 25}]', '{50,75,100}', 0, NULL, NULL, NULL, NULL, 200, 0, NULL, NULL, NULL);
INSERT INTO deckle.revision_pattern VALUES (7, 1, '1', 100, 2, '{45,45}', '[{"count": 2, "order": "1", "width": 45}]', '{45,90}', 10, NULL, NULL, NULL, NULL, 200, 20, NULL, NULL, NULL);
INSERT INTO deckle.revision_pattern VALUES (8, 1, '1', 100, 2, '{45,45}', '[{"count": 2, "order": "1", "width": 45}]', '{45,90}', 10, NULL, NULL, NULL, NULL, 200, 20, NULL, NULL, NULL);
INSERT INTO deckle.revision_pattern VALUES (9, 1, '2000', 2000, 1, '{600,600}', '[{"count": 2, "order": "B", "width": 600}]', '{5,605,1205}', 800, NULL, true, NULL, NULL, 2000, 800, NULL, NULL, NULL);
INSERT INTO deckle.revision_pattern VALUES (9, 2, '2000', 2000, 1, '{600,600}', '[{"count": 2, "order": "B", "width": 600}]', '{5,605,1205}', 800, NULL, NULL, NULL, NULL, 2000, 800, NULL, NULL, NULL);
INSERT INTO deckle.revision_pattern VALUES (9, 3, '2000', 2000, 3, '{900.5,900.5}', '[{"count": 2, "order": "A", "width": 900.5}]', '{5,905.5,1806}', 199, NULL, NULL, NULL, NULL, 6000, 597, NULL, NULL, NULL);
INSERT INTO deckle.revision_pattern VALUES (10, 1, '2000', 2000, 3, '{900,900}', '[{"count": 2, "order": "A", "width": 900}]', '{900,1800}', 200, NULL, NULL, NULL, NULL, 6000, 600, NULL, NULL, NULL);
SELECT pg_catalog.setval('deckle.baseline_id_seq', 1, true);
SELECT pg_catalog.setval('deckle.desk_step_id_seq', 6, true);
SELECT pg_catalog.setval('deckle.migration_id_seq', 11, true);
SELECT pg_catalog.setval('deckle.revision_id_seq', 10, true);
ALTER TABLE ONLY deckle.baseline
    ADD CONSTRAINT baseline_first_day_last_day_labels_key UNIQUE NULLS NOT DISTINCT (first_day, last_day, labels);
ALTER TABLE ONLY deckle.baseline
    ADD CONSTRAINT baseline_pkey PRIMARY KEY (id);
ALTER TABLE ONLY deckle.desk_item
    ADD CONSTRAINT desk_item_pkey PRIMARY KEY (kind, name);
ALTER TABLE ONLY deckle.desk_step
    ADD CONSTRAINT desk_step_pkey PRIMARY KEY (id);
ALTER TABLE ONLY deckle.manual_import
    ADD CONSTRAINT manual_import_pkey PRIMARY KEY (batch_key);
ALTER TABLE ONLY deckle.message
    ADD CONSTRAINT message_pkey PRIMARY KEY (batch_key, published_ns, sequence);
ALTER TABLE ONLY deckle.migration
    ADD CONSTRAINT migration_pkey PRIMARY KEY (id);
ALTER TABLE ONLY deckle.revision_alternative
    ADD CONSTRAINT revision_alternative_pkey PRIMARY KEY (revision_id, "position");
ALTER TABLE ONLY deckle.revision
    ADD CONSTRAINT revision_batch_key_revision_key UNIQUE (batch_key, revision) DEFERRABLE;
ALTER TABLE ONLY deckle.revision_document
    ADD CONSTRAINT revision_document_pkey PRIMARY KEY (revision_id);
ALTER TABLE ONLY deckle.revision_manual
    ADD CONSTRAINT revision_manual_pkey PRIMARY KEY (revision_id);
ALTER TABLE ONLY deckle.revision_order
    ADD CONSTRAINT revision_order_pkey PRIMARY KEY (revision_id, "position");
ALTER TABLE ONLY deckle.revision_pattern
    ADD CONSTRAINT revision_pattern_pkey PRIMARY KEY (revision_id, "position");
ALTER TABLE ONLY deckle.revision
    ADD CONSTRAINT revision_pkey PRIMARY KEY (id);
ALTER TABLE deckle.revision
    ADD CONSTRAINT revision_status_check CHECK ((status = ANY (ARRAY['optimal'::text, 'feasible'::text, 'infeasible'::text, 'unknown'::text, 'rejected'::text, 'failed'::text, 'withdrawn'::text]))) NOT VALID;
CREATE INDEX baseline_by_precedence ON deckle.baseline USING btree (precedence);
CREATE INDEX desk_step_batch_key_id_idx ON deckle.desk_step USING btree (batch_key, id);
CREATE INDEX revision_by_batch_id ON deckle.revision USING hash (batch_id);
CREATE INDEX revision_by_date ON deckle.revision USING btree (date) WHERE is_current;
CREATE INDEX revision_by_publication ON deckle.revision USING btree (published_at, date);
CREATE UNIQUE INDEX revision_current ON deckle.revision USING btree (batch_key) WHERE is_current;
CREATE INDEX revision_failed ON deckle.revision USING btree (id) WHERE (is_current AND (status = 'failed'::text));
CREATE TRIGGER refuse_row INSTEAD OF INSERT OR DELETE OR UPDATE ON deckle.alternatives FOR EACH ROW EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_row INSTEAD OF INSERT OR DELETE OR UPDATE ON deckle.baselines FOR EACH ROW EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_row INSTEAD OF INSERT OR DELETE OR UPDATE ON deckle.messages FOR EACH ROW EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_row INSTEAD OF INSERT OR DELETE OR UPDATE ON deckle.order_fulfilment FOR EACH ROW EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_row INSTEAD OF INSERT OR DELETE OR UPDATE ON deckle.patterns FOR EACH ROW EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_row INSTEAD OF INSERT OR DELETE OR UPDATE ON deckle.plans FOR EACH ROW EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_row INSTEAD OF INSERT OR DELETE OR UPDATE ON deckle.profit_by_month FOR EACH ROW EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_row INSTEAD OF INSERT OR DELETE OR UPDATE ON deckle.results FOR EACH ROW EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_row INSTEAD OF INSERT OR DELETE OR UPDATE ON deckle.revisions FOR EACH ROW EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_row INSTEAD OF INSERT OR DELETE OR UPDATE ON deckle.solver_performance FOR EACH ROW EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_row INSTEAD OF INSERT OR DELETE OR UPDATE ON deckle.trim_by_day FOR EACH ROW EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_row INSTEAD OF INSERT OR DELETE OR UPDATE ON deckle.trim_by_machine FOR EACH ROW EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_row INSTEAD OF INSERT OR DELETE OR UPDATE ON deckle.trim_by_material FOR EACH ROW EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_row INSTEAD OF INSERT OR DELETE OR UPDATE ON deckle.trim_by_month FOR EACH ROW EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_row INSTEAD OF INSERT OR DELETE OR UPDATE ON deckle.trim_comparison FOR EACH ROW EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_statement BEFORE INSERT OR DELETE OR UPDATE ON deckle.alternatives FOR EACH STATEMENT EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_statement BEFORE INSERT OR DELETE OR UPDATE ON deckle.baselines FOR EACH STATEMENT EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_statement BEFORE INSERT OR DELETE OR UPDATE ON deckle.messages FOR EACH STATEMENT EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_statement BEFORE INSERT OR DELETE OR UPDATE ON deckle.order_fulfilment FOR EACH STATEMENT EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_statement BEFORE INSERT OR DELETE OR UPDATE ON deckle.patterns FOR EACH STATEMENT EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_statement BEFORE INSERT OR DELETE OR UPDATE ON deckle.plans FOR EACH STATEMENT EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_statement BEFORE INSERT OR DELETE OR UPDATE ON deckle.profit_by_month FOR EACH STATEMENT EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_statement BEFORE INSERT OR DELETE OR UPDATE ON deckle.results FOR EACH STATEMENT EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_statement BEFORE INSERT OR DELETE OR UPDATE ON deckle.revisions FOR EACH STATEMENT EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_statement BEFORE INSERT OR DELETE OR UPDATE ON deckle.solver_performance FOR EACH STATEMENT EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_statement BEFORE INSERT OR DELETE OR UPDATE ON deckle.trim_by_day FOR EACH STATEMENT EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_statement BEFORE INSERT OR DELETE OR UPDATE ON deckle.trim_by_machine FOR EACH STATEMENT EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_statement BEFORE INSERT OR DELETE OR UPDATE ON deckle.trim_by_material FOR EACH STATEMENT EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_statement BEFORE INSERT OR DELETE OR UPDATE ON deckle.trim_by_month FOR EACH STATEMENT EXECUTE FUNCTION deckle.refuse_write();
CREATE TRIGGER refuse_statement BEFORE INSERT OR DELETE OR UPDATE ON deckle.trim_comparison FOR EACH STATEMENT EXECUTE FUNCTION deckle.refuse_write();
ALTER TABLE ONLY deckle.revision_alternative
    ADD CONSTRAINT revision_alternative_revision_id_fkey FOREIGN KEY (revision_id) REFERENCES deckle.revision(id) ON DELETE CASCADE;
ALTER TABLE ONLY deckle.revision_document
    ADD CONSTRAINT revision_document_revision_id_fkey FOREIGN KEY (revision_id) REFERENCES deckle.revision(id) ON DELETE CASCADE;
ALTER TABLE ONLY deckle.revision_manual
    ADD CONSTRAINT revision_manual_revision_id_fkey FOREIGN KEY (revision_id) REFERENCES deckle.revision(id) ON DELETE CASCADE;
ALTER TABLE ONLY deckle.revision_order
    ADD CONSTRAINT revision_order_revision_id_fkey FOREIGN KEY (revision_id) REFERENCES deckle.revision(id) ON DELETE CASCADE;
ALTER TABLE ONLY deckle.revision_pattern
    ADD CONSTRAINT revision_pattern_revision_id_fkey FOREIGN KEY (revision_id) REFERENCES deckle.revision(id) ON DELETE CASCADE;
REVOKE ALL ON PROCEDURE deckle.grant_views(IN reader regrole) FROM PUBLIC;
