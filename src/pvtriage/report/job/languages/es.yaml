decimal_mark: ","
and: "y"
verdicts: {faulty: Defectuoso, withheld: Pendiente, minor defects: Defectos leves, sound: Sano}
decisions: {accepted: Lote aceptado, rejected: Lote rechazado, incomplete: Inspección incompleta}
classes: {critical: crítico, major: mayor, minor: menor}
kinds: {photograph: fotografía, curve: curva}
particulars:
  customer: Cliente
  site: Emplazamiento
  report_number: Número de informe
  date: Fecha
  inspector: Inspector
  equipment: Equipos
  calibration: Calibración
limits:
  min_brightness: una célula oscura
  max_inactive_share: una zona inactiva grande
  max_broken_ribbons: cintas rotas
  max_degraded_share: demasiadas células degradadas
  max_uneven_share: una zona irregular grande
  max_cracked_share: demasiadas células fisuradas
  max_loss: potencia perdida
  peers: menos potencia que sus pares
states:
  in force: ""
  replaced: Una corrección posterior la ha sustituido.
  undone: "Anulada por {by} el {date}: {reason}."
  other grid: Queda sin efecto, porque la fotografía tiene ahora otra cuadrícula.
  other content: Queda sin efecto, porque una medición nueva ha sustituido a la que corregía.
counts:
  modules: ["1 módulo", "{n} módulos"]
  strings: ["1 cadena", "{n} cadenas"]
  missing: ["Falta medir 1 módulo.", "Falta medir {n} módulos."]
  could_turn: ["Hay 1 veredicto pendiente, que podría cambiar la decisión.", "Hay {n} veredictos pendientes, que podrían cambiar la decisión."]
  cannot_turn: ["Hay 1 veredicto pendiente, que no puede cambiar la decisión.", "Hay {n} veredictos pendientes, que no pueden cambiar la decisión."]
  too_dim: ["1 solo se midió con menos de 700 W/m², y no cuenta para la aceptación.", "{n} solo se midieron con menos de 700 W/m², y no cuentan para la aceptación."]
  unnamed: ["", "{n} barridos no tienen número de serie ni nombre. Los de un mismo archivo cuentan como un módulo."]
  corrected: ["Una persona ha hecho 1 corrección, que figura más abajo.", "Se han hecho {n} correcciones, que figuran más abajo."]
  confirmed: ["Una persona ha revisado y confirmado 1 célula más.", "Se han revisado y confirmado {n} células más."]
  unread: ["No se pudo leer 1 archivo, que figura más abajo.", "No se pudieron leer {n} archivos, que figuran más abajo."]
sentences:
  sample: "Módulos evaluados: {judged}; el plan pide {needed}."
  nonconforming: "No conformes{which}: {found}; el máximo aceptado es {accept}."
  cannot_be_accepted: El lote ya no puede aceptarse, muestren lo que muestren.
  plan: Muestreo simple en inspección normal, según las tablas de ISO 2859-1 (las de MIL-STD-105E), para un lote de {size} módulos con nivel {level}.
  larger_sample: Se midieron más módulos de los que pide el plan. Todos cuentan, lo que hace la decisión más estricta.
  empty: No queda ninguna medición.
  twins: "Hay fotografías con distinto número de serie que muestran las mismas obleas: {pairs}. Cada par cuenta una vez. Compruebe que existen ambos módulos."
  too_dim: La luz era insuficiente para la aceptación.
  unnamed: Sus {count} barridos no tienen número de serie ni nombre, por lo que cuentan como un módulo.
  curve_limits: >-
    Una curva es defectuosa si muestra una tensión o una corriente bajas, una resistencia anómala o un escalón, o si
    ha perdido con certeza más del {max_loss} % de la potencia esperada. Se supone que los sensores aciertan con un
    margen del {irradiance_accuracy} % y de {temperature_accuracy} K. La aceptación exige 700 W/m².
  aged: La potencia esperada descuenta {age} años al {degradation} % anual.
  tolerance: La tolerancia de la placa es del {tolerance} %.
  peers: Cada curva se compara además con las demás de su tipo.
  all_major: Superar un límite es un defecto mayor, salvo que se indique su clase.
  classed: "Superar un límite es un defecto mayor, salvo {named}."
  outcomes: >-
    Cada módulo cuenta una vez, en su último estado. Es defectuoso si tiene un defecto crítico o mayor, y queda
    pendiente si su medición no permite saberlo.
  power_basis: Si un módulo no tiene curva, su pérdida se estima con la fotografía, a partir de mediciones de un solo tipo de módulo.
  worst_limited: Se muestran los {shown} peores de {total}. La tabla final los recoge todos.
  rows_limited: Se muestran las primeras {shown} filas de {total}. job.json las tiene todas.
  not_comparable: Las dos fotografías tienen cuadrículas distintas, y no se pudieron comparar.
  series: "{count} barridos entre el {first} y el {last}, corregidos a STC."
  rate: "De un año a otro, Pmp cambia un {rate} % anual (intervalo del 95 %: de {low} a {high})."
  no_rate: Una tasa de degradación requiere dos años de barridos.
  no_corrections: Nadie ha cambiado ningún hallazgo.
  corrected: "{what} Corregido por {by} el {date}: {reason}."
  cell: "La célula {row},{column} es «{now}»; la máquina halló «{was}»."
  confirmed: "La célula {row},{column} es «{now}», como halló la máquina."
  repainted: "Se repintaron las marcas de la célula {row},{column}, que queda como «{now}»; la máquina halló «{was}»."
  irradiance: La irradiancia era de {value} W/m².
  temperature: La temperatura de célula era de {value} °C.
  signed: Visto bueno de {by}, {at}. Nada ha cambiado en el trabajo desde entonces.
  grid: La cuadrícula es de {now}; la máquina halló {was}.
  corners: Se fijaron las esquinas, con una cuadrícula de {now}; la máquina halló {was}.
  verdict: El veredicto de la {kind} es «{now}»; el de la máquina era «{was}».
  dropped: La {kind} queda excluida; el veredicto de la máquina era «{was}».
  whole_job: "Todo el trabajo: {tally}"
  to_sign: El informe para firmar es {report}.
labels:
  title: Informe de inspección
  page: Página
  measured: Medición
  result: Resultado
  class: Clase
  any_class: Todos los defectos
  aql: NCA (%)
  sample: Muestra
  accept: Aceptar hasta
  reject: Rechazar desde
  found: Hallados
  criteria: Criterios
  worst: Los peores módulos
  claims: Módulos medidos dos veces
  before_after: Antes y después
  change: Cambio
  series: Evolución
  corrections: Correcciones
  measurement: Medición
  reason: Motivo
  by: Autor
  unread: No leídos
  file: Archivo
  inspected_by: Inspeccionado por
  approved_by: Aprobado por
  name: Nombre
  date: Fecha
  signature: Firma
  modules: Todos los módulos
  modules_not_sound: Todos los módulos que no están sanos
  module: Módulo
  string: cadena
  verdict: Veredicto
  photograph: Fotografía
  curve: Curva
  power_lost: Pérdida (%)
