screens: {files: Archivos, details: Datos, lot: Módulos, queue: Revisión, report: Informe}
progress: {uploading: Copiando, measuring: Midiendo, reporting: Escribiendo los informes, waiting: Esperando a otro comando en este trabajo}
sorts: {worst: Los peores primero, name: Por nombre, place: Por ubicación, lost: Por potencia perdida}
limits:
  max_cracked_share: Células fisuradas, máximo (%)
  max_inactive_share: Zona inactiva de una célula, máximo (%)
  max_degraded_share: Células tenues, corroídas o irregulares, máximo (%)
  max_uneven_share: Otro déficit de una célula, máximo (%)
  max_broken_ribbons: Células con una cinta rota, máximo
  max_loss: Potencia perdida según la curva, máximo (%)
  age: Edad de los módulos (años)
keys:
  Enter: Confirmar la célula
  "0": Dejar la célula sin hallazgos
  1 – 8: Añadir o quitar un hallazgo
  U, Ctrl+Z: Deshacer
  ← ↑ → ↓: Otra célula
  N, P: Módulo o célula en revisión siguiente y anterior
  +, −, F, Z: Acercar, alejar, ver el módulo y ver la célula
  M: Mostrar y ocultar las marcas
  "[, ]": Menos y más contraste
  B: Antes y después
  V: Fotografía y curva
  K: Pincel
  G: Corregir la cuadrícula. De 1 a 4 eligen una esquina, y las flechas la mueven.
  Esc: Dejar una herramienta, o volver
text:
  other_language: English
  help: Teclas
  close: Cerrar
  offline: pvtriage ha terminado. Todos los cambios se guardaron. Ejecute `pvtriage open` de nuevo para seguir.
  who: ¿Quién revisa?
  who_why: Las correcciones se registran con su nombre y un motivo, y el informe las recoge.
  name: Su nombre
  reason: Motivo de las próximas correcciones
  usual_reason: Revisado en pantalla
  go_on: Continuar
  cancel: Cancelar
  saved: Guardado.
  add_files: Añadir fotografías y curvas
  drop_here: Suelte aquí archivos o carpetas enteras
  drop_kinds: Fotografías EL, curvas I-V, una ficha técnica (.PAN o YAML) y una tabla de módulos. Las carpetas indican dónde está cada módulo.
  choose_files: Elegir archivos
  choose_folder: Elegir una carpeta
  chosen: "Archivos listos para medir: {n}"
  about_them: Sobre estos archivos
  about_why: Todo es opcional. Sin el tipo de módulo no puede evaluarse la potencia de una curva.
  module: Tipo de módulo
  module_hint: Un nombre de la tabla CEC
  irradiance: Irradiancia (W/m²)
  temperature: Temperatura de célula (°C)
  modules_in_string: Módulos por cadena
  measure: Medir
  see_modules: Ver los módulos
  unread: No leídos
  kept_in: "El trabajo se guarda en {folder}"
  particulars: En el informe
  logo: Logotipo
  has_logo: El informe tiene logotipo.
  remove: Quitar
  limits: Límites
  contract: Cargar el archivo de límites de un contrato
  peers: Comparar cada curva con sus pares
  lot: Lote
  lot_why: Con el tamaño de la entrega, el informe decide sobre todo el lote, según ISO 2859-1.
  size: Módulos del lote
  level: Nivel de inspección
  aql: NCA (%)
  aql_by_class: Por clase, como en job.yaml
  plan: "Inspeccione {sample_size} módulos. El lote se acepta con hasta {accept} no conformes."
  all: Todos
  search: Buscar por nombre o ubicación
  any_finding: Cualquier hallazgo
  sort: Orden
  string: Cadena
  empty: El trabajo aún no tiene módulos.
  none_fit: Ningún módulo coincide.
  lost: "{pct} % perdido"
  back: Todos los módulos
  previous: Anterior
  next: Siguiente
  position: "{at} de {total}"
  photograph: Fotografía
  curve: Curva
  marks: Marcas
  contrast: Contraste
  fit: Ajustar
  original: Original
  brush: Pincel
  erase: Borrar
  brush_size: Tamaño
  grid: Cuadrícula
  grid_how: Arrastre las cuatro esquinas a las esquinas exteriores de las células.
  rows: Filas
  columns: Columnas
  apply: Medir de nuevo
  cell: Célula {row},{column}
  sibling: Una vecina sana
  checked: Revisada
  machine_found: "La máquina halló: {findings}"
  confirm: Confirmar
  clear: Sin hallazgos
  undo: Deshacer
  nothing_to_undo: Nada que deshacer.
  share: Área (%)
  mode: Modo
  set_verdict: Fijar el veredicto…
  drop: Excluir
  dropped: Queda excluida. Deshacer la recupera.
  earlier: Está viendo una medición anterior. El veredicto es el de la última.
  state: Medición
  peers_shown: Pares
  conditions: Condiciones del barrido
  save: Guardar
  queue_why: Primero van las células dudosas que podrían cambiar un veredicto.
  queue_done: No queda ninguna célula por revisar.
  result: Resultado
  no_lot: No se ha indicado un lote, así que el informe enumera los módulos sin decidir.
  missing: "Aún falta en el informe: {names}."
  corrections: Correcciones
  confirmed: "Células confirmadas: {n}"
  no_corrections: Nadie ha cambiado ningún hallazgo.
  sign: Dar el visto bueno
  sign_why: El informe llevará su nombre. Cualquier cambio posterior retira el visto bueno.
  write: Escribir los informes sin firmar
  download: Descargar {name}
